//go:build unix

package main

import (
	"bufio"
	"crypto/rand"
	"encoding/base64"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"
)

const (
	logBytes  = 100_000_000
	logRounds = 3

	// otherLines are what an app logs between sign-ins. Some of them look like OAuth.
	otherLines = `2026-03-02 09:00:01.120 INFO [http-4] GET /orders?state=open&page=2 200 12ms
2026-03-02 09:00:01.131 DEBUG [db] select id, name from shifts where day = '2026-03-02' (14 rows)
{"level":"error","time":"2026-03-02T09:00:01Z","error":"connection refused","peer":{"host":"cache","port":6379}}
2026-03-02 09:00:01.140 WARN [http-2] GET /api/v1/export?code=DK 404 Not Found
	at com.example.Export.run(Export.java:41)
`
	signInLines = "Redirecting to https://id.example/connect/authorize?client_id=app&response_type=code" +
		"&scope=openid+offline_access&redirect_uri=https%%3A%%2F%%2Fapp.example%%2Fcb&state=%[1]s\n" +
		"GET https://app.example/cb?code=%[2]s&state=%[1]s\n" +
		"POST https://id.example/connect/token body=grant_type=authorization_code&client_id=app&code=%[2]s" +
		"&redirect_uri=https%%3A%%2F%%2Fapp.example%%2Fcb\n" +
		`Got status 200: {"id_token":"%[3]s","access_token":"%[4]s","expires_in":3600,"token_type":"Bearer",` +
		`"refresh_token":"%[5]s","scope":"openid offline_access"}` + "\n"
)

// writeLog writes a log with a sign-in after every 500 other lines.
func writeLog(path string) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	defer file.Close()

	log := bufio.NewWriter(file)
	between := strings.Repeat(otherLines, 100)
	for size := 0; size < logBytes; {
		signIn := fmt.Sprintf(signInLines, rand.Text(), rand.Text(), madeUpJWT(), madeUpJWT(), rand.Text())
		fmt.Fprint(log, between, signIn)
		size += len(between) + len(signIn)
	}
	return log.Flush()
}

func madeUpJWT() string {
	encode := base64.RawURLEncoding.EncodeToString
	claims := fmt.Sprintf(`{"sub":"7","client_id":"app","exp":1800003600,"jti":%q}`, rand.Text())
	signature := make([]byte, 256)
	_, _ = rand.Read(signature) // It never fails.
	return encode([]byte(`{"alg":"RS256"}`)) + "." + encode([]byte(claims)) + "." + encode(signature)
}

// measureInspect compares with the other build if there is one. The targets are for a build of commit 1fadb9f.
func (b *bench) measureInspect() error {
	path := filepath.Join(b.dir, "app.log")
	if err := writeLog(path); err != nil {
		return err
	}
	args := []string{"inspect", path, "--json"}
	programs := []program{connectCopy}
	if b.otherBuild != "" {
		programs = append(programs, otherCopy)
	}

	var clocks, processors []timer
	var memories []func() (int, error)
	for _, p := range programs {
		clocks = append(clocks, b.timeCommand(noProfiles, p, args...))
		processors = append(processors, b.timeProcessor(p, args...))
		memories = append(memories, b.peakOf(p, args...))
	}
	times, err := mediansAfter(0, logRounds, append(clocks, processors...)...)
	if err != nil {
		return err
	}
	peaks, err := mediansAfter(0, logRounds, memories...)
	if err != nil {
		return err
	}

	const name = "`inspect` of a 100 MB log"
	printTimes(name, times[:len(programs)])
	printTimes(name+", CPU time", times[len(programs):])
	printPeaks(name+", peak memory", peaks)
	return nil
}

// timeProcessor returns a timer for a program's CPU time, which a busy machine changes far less than the clock's.
func (b *bench) timeProcessor(p program, args ...string) timer {
	return func() (time.Duration, error) {
		cmd := b.command(noProfiles, p, args...)
		if err := cmd.Run(); err != nil {
			return 0, fmt.Errorf("%s %v: %w", p, args, err)
		}
		return cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime(), nil
	}
}

func printTimes(name string, times []time.Duration) {
	result := fmt.Sprintf("%.2f s", times[0].Seconds())
	if len(times) == 1 {
		printWithoutTarget(name, result)
		return
	}
	ratio := float64(times[0]) / float64(times[1])
	result = fmt.Sprintf("%s against %.2f s", result, times[1].Seconds())
	printRow(name, result, "no slower", ratio <= maxRatioToOtherBuild)
}

func printPeaks(name string, peaks []int) {
	result := fmt.Sprintf("%.1f MiB", float64(peaks[0])/bytesPerMiB)
	if len(peaks) == 1 {
		printWithoutTarget(name, result)
		return
	}
	result = fmt.Sprintf("%s against %.1f MiB", result, float64(peaks[1])/bytesPerMiB)
	printRow(name, result, "no more", peaks[0] <= peaks[1])
}
