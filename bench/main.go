//go:build unix

// Command bench measures the built program against its speed targets and prints a Markdown table.
// Run it from the project's root: go run ./bench. docs/performance.md explains the method.
package main

import (
	"cmp"
	"fmt"
	"log"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"sync/atomic"
	"time"

	"planday-connect/internal/sandbox"
)

// rig is the built programs, a sandbox, and a folder for their state.
type rig struct {
	dir    string
	issuer string
	served *atomic.Int64 // Nanoseconds that the sandbox has spent answering token requests.
}

func main() {
	dir := must(os.MkdirTemp("", "planday-connect-bench"))
	defer os.RemoveAll(dir)
	build := exec.Command("go", "build", "-trimpath", "-ldflags=-s -w", "-o", dir, ".", "./bench/empty", "./bench/peak")
	build.Env, build.Stderr = append(os.Environ(), "CGO_ENABLED=0"), os.Stderr
	check(build.Run())
	listener := must(net.Listen("tcp", "127.0.0.1:0"))
	r := rig{dir, "http://" + listener.Addr().String(), new(atomic.Int64)}
	standIn := sandbox.New(r.issuer, sandbox.Options{AutoApprove: true})
	server := &http.Server{ReadHeaderTimeout: time.Minute, Handler: http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
		start := time.Now()
		if standIn.ServeHTTP(w, req); req.Method == http.MethodPost {
			r.served.Add(int64(time.Since(start)))
		}
	})}
	go func() { check(server.Serve(listener)) }()

	fmt.Printf("%s, %s/%s, %d cores\n\n| Measure | Result | Target | |\n|---|---|---|---|\n", runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU())
	r.commands()
	r.profiles()
	r.screens()
	size := float64(must(os.Stat(r.path("planday-connect"))).Size()) / 1e6
	report("Binary", fmt.Sprintf("%.1f MB", size), "15 MB", size <= 15)
}

func (r rig) path(name string) string { return filepath.Join(r.dir, name) }

// command returns a run of one of the built programs, with its state in the named folder.
func (r rig) command(home, program string, args ...string) *exec.Cmd {
	cmd := exec.Command(r.path(program), args...)
	cmd.Env = []string{
		"PATH=/usr/local/bin:/usr/bin:/bin", "TERM=xterm-256color", "PLANDAY_CONNECT_HOME=" + r.path(home), "PLANDAY_STORE=file",
		"PLANDAY_ISSUER=" + r.issuer, "PLANDAY_CLIENT_ID=" + sandbox.AppID, "PLANDAY_REDIRECT_URI=http://localhost:18765/callback",
	}
	return cmd
}

// medians takes the runs in turn, so that whatever else the machine does falls on all alike.
func medians[T cmp.Ordered](rounds int, runs ...func() T) []T {
	const warmUp = 3
	samples := make([][]T, len(runs))
	for round := range warmUp + rounds {
		for i, run := range runs {
			if took := run(); round >= warmUp {
				samples[i] = append(samples[i], took)
			}
		}
	}
	middle := make([]T, len(runs))
	for i := range runs {
		middle[i] = slices.Sorted(slices.Values(samples[i]))[rounds/2]
	}
	return middle
}

func ms(d time.Duration) string { return fmt.Sprintf("%.2f ms", d.Seconds()*1000) }

func report(measure, result, target string, met bool) {
	fmt.Printf("| %s | %s | %s | %s |\n", measure, result, target, map[bool]string{true: "met", false: "**missed**"}[met])
}

// check panics, and does not exit, so that the folder is still removed.
func check(err error) {
	if err != nil {
		log.Panic(err)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}
