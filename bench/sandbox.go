//go:build unix

package main

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"runtime"
	"strings"
	"time"

	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
)

const (
	sandboxCallRounds = 1000
	sandboxWrites     = 1_000_000
)

// sandboxCall is an API call of a kind that integrations make.
type sandboxCall struct{ name, method, target, body string }

const sandboxWeek = "?from=2026-12-14&to=2026-12-20"

var sandboxReads = []sandboxCall{
	{"one employee", "GET", "/hr/v1.0/employees/7", ""},
	{"a page of 50 employees", "GET", "/hr/v1.0/employees?offset=50", ""},
	{"a week of shifts", "GET", "/scheduling/v1.0/shifts" + sandboxWeek, ""},
	{"a week of payroll", "GET", "/payroll/v1.0/payroll" + sandboxWeek + "&departmentIds=1,2,3", ""},
}

var sandboxNewShift = sandboxCall{"a new shift", "POST", "/scheduling/v1.0/shifts",
	`{"departmentId":1,"employeeGroupId":1,"employeeId":7,"date":"2026-12-28","allowConflicts":true,"useBreaks":true}`}

// localSandbox is called without a network, so that only its own time counts. That includes wording its log.
type localSandbox struct {
	server      *sandbox.Server
	now         time.Time
	accessToken string
	signedInAt  time.Time
}

func newLocalSandbox() *localSandbox {
	s := &localSandbox{now: time.Date(2026, time.December, 23, 10, 0, 0, 0, time.UTC)}
	s.server = sandbox.New("http://127.0.0.1", sandbox.Options{
		AutoApprove: true,
		Log:         func(string) {},
		Now:         func() time.Time { return s.now },
	})
	return s
}

func (s *localSandbox) signIn() error {
	form := url.Values{
		"client_id":     {sandbox.AppID},
		"response_type": {"code"},
		"redirect_uri":  {"http://localhost/callback"},
		"scope":         {"employee:read shift:read shift:create payroll:read"},
	}
	reply := httptest.NewRecorder()
	s.server.ServeHTTP(reply, httptest.NewRequest(http.MethodGet, planday.AuthorizePath+"?"+form.Encode(), nil))
	callback, err := url.Parse(reply.Header().Get("Location"))
	if err != nil {
		return err
	}

	form.Set("grant_type", "authorization_code")
	form.Set("code", callback.Query().Get("code"))
	req := httptest.NewRequest(http.MethodPost, planday.TokenPath, strings.NewReader(form.Encode()))
	req.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	reply = httptest.NewRecorder()
	s.server.ServeHTTP(reply, req)

	var tokens struct {
		Access string `json:"access_token"`
	}
	err = json.Unmarshal(reply.Body.Bytes(), &tokens)
	s.accessToken = tokens.Access
	s.signedInAt = s.now
	return err
}

// time makes a call. The sandbox's clock moves on each time, which keeps the calls within the rate limit.
func (s *localSandbox) time(call sandboxCall) (time.Duration, error) {
	s.now = s.now.Add(100 * time.Millisecond)
	if s.now.Sub(s.signedInAt) > 30*time.Minute {
		if err := s.signIn(); err != nil {
			return 0, err
		}
	}
	req := httptest.NewRequest(call.method, call.target, strings.NewReader(call.body))
	req.Header.Set("Authorization", "Bearer "+s.accessToken)
	req.Header.Set("X-ClientId", sandbox.AppID)
	req.Header.Set("Content-Type", "application/json")
	reply := httptest.NewRecorder()

	start := time.Now()
	s.server.ServeHTTP(reply, req)
	took := time.Since(start)
	if reply.Code >= http.StatusMultipleChoices {
		return 0, fmt.Errorf("%s: the sandbox answered %d", call.name, reply.Code)
	}
	return took, nil
}

func (*bench) measureSandboxCalls() error {
	s := newLocalSandbox()
	for _, call := range append(sandboxReads, sandboxNewShift) {
		took, err := median(sandboxCallRounds, func() (time.Duration, error) { return s.time(call) })
		if err != nil {
			return err
		}
		printDuration("The sandbox's own time for "+call.name, took, maxSandboxCall)
	}
	return nil
}

func (*bench) measureSandboxMemory() error {
	s := newLocalSandbox()
	var early float64
	for i := 1; i <= sandboxWrites; i++ {
		if _, err := s.time(sandboxNewShift); err != nil {
			return err
		}
		if i == sandboxWrites/10 {
			early = liveHeapMB()
		}
	}
	late := liveHeapMB()
	runtime.KeepAlive(s)

	name := fmt.Sprintf("The sandbox's live heap, %d writes against %d", sandboxWrites, sandboxWrites/10)
	result := fmt.Sprintf("%.2fx: %.1f MB against %.1f MB", late/early, late, early)
	printRow(name, result, fmt.Sprintf("%gx", maxSandboxMemoryGrowth), late/early <= maxSandboxMemoryGrowth)
	return nil
}

func liveHeapMB() float64 {
	runtime.GC()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc) / bytesPerMB
}
