//go:build unix

package main

import (
	"bufio"
	"fmt"
	"io"
	"net/http"
	"os"
	"strconv"
	"strings"
	"time"
)

func (r rig) timed(home, program string, args ...string) func() time.Duration {
	return func() time.Duration {
		cmd, start := r.command(home, program, args...), time.Now()
		check(cmd.Run())
		return time.Since(start)
	}
}

// signIn times a whole login, with this process as the browser.
func (r rig) signIn(home string) time.Duration {
	cmd := r.command(home, "planday-connect", "login", "--no-browser")
	lines := bufio.NewScanner(must(cmd.StderrPipe()))
	start := time.Now()
	check(cmd.Start())
	for lines.Scan() {
		if strings.HasPrefix(lines.Text(), "http") {
			page, err := http.Get(lines.Text())
			check(err)
			must(io.Copy(io.Discard, page.Body))
			check(page.Body.Close())
		}
	}
	check(cmd.Wait())
	return time.Since(start)
}

func (r rig) commands() {
	r.signIn("one")
	empty := r.timed("one", "empty")
	signing := func() time.Duration { return time.Duration(r.served.Swap(0)) }
	compare := func(measure string, target float64, times []time.Duration) {
		ratio := float64(times[1]) / float64(times[0])
		result := fmt.Sprintf("%.2fx: %s against %s", ratio, ms(times[1]), ms(times[0]))
		if len(times) > 2 {
			result += ", of which " + ms(times[2]) + " is the server signing tokens"
		}
		report(measure, result, fmt.Sprintf("%gx", target), ratio <= target)
	}
	cached := func(measure, suffix string) {
		compare(measure, 2.5, medians(500, r.timed("one", "empty"+suffix), r.timed("one", "planday-connect"+suffix, "token")))
		peak := medians(51, func() float64 {
			bytes := must(r.command("one", "peak", r.path("planday-connect"+suffix), "token").Output())
			return must(strconv.ParseFloat(string(bytes), 64)) / (1 << 20)
		})[0]
		report(measure+", peak memory", fmt.Sprintf("%.1f MiB", peak), "10 MiB", peak <= 10)
	}
	cached("Cached `token`", "")
	// The kernel may cache a copied file in larger pages than one fresh from the linker, which changes both figures.
	for _, name := range []string{"empty", "planday-connect"} {
		check(os.WriteFile(r.path(name+"-copy"), must(os.ReadFile(r.path(name))), 0o700))
	}
	cached("Cached `token` from a copied file", "-copy")
	compare("`refresh`", 4, medians(200, empty, r.timed("one", "planday-connect", "refresh"), signing))
	// The pause keeps under the sandbox's rate limit. The run after it wakes the processor, and is not counted.
	pause := func() time.Duration { time.Sleep(80 * time.Millisecond); return empty() }
	compare("Whole flow", 8, medians(100, pause, empty, func() time.Duration { return r.signIn("one") }, signing)[1:])
}

func (r rig) profiles() {
	profile := must(os.ReadFile(r.path("one/profiles/default.json")))
	for _, count := range []int{1000, 10000} {
		dir := r.path(fmt.Sprint(count, "/profiles/"))
		check(os.MkdirAll(dir, 0o700))
		check(os.WriteFile(dir+"/default.json", profile, 0o600))
		for i := range count - 1 {
			check(os.WriteFile(fmt.Sprintf("%s/portal-%d.json", dir, i), profile, 0o600))
		}
	}
	token := medians(500, r.timed("one", "planday-connect", "token"), r.timed("10000", "planday-connect", "token"))
	ratio := float64(token[1]) / float64(token[0])
	report("`token` with 10,000 profiles, against one", fmt.Sprintf("%.2fx", ratio), "no slower (1.05x allows for noise)", ratio <= 1.05)
	list := medians(7, r.timed("1000", "planday-connect", "profiles"), r.timed("10000", "planday-connect", "profiles"))
	ratio = float64(list[1]) / float64(list[0])
	report("`profiles` with 10,000, against 1,000", fmt.Sprintf("%.1fx (%s)", ratio, ms(list[1])), "linear (11x allows for noise)", ratio <= 11)
}
