//go:build unix

package e2e

import (
	"encoding/json"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/testkit"
)

const employeeList = "/hr/v1.0/employees"

func newAPIUser(t *testing.T) (*user, *testkit.Sandbox) {
	u := newUser(t)
	server := u.useSandbox(sandbox.Options{AutoApprove: true})
	u.mustRun("login", "--scope", "employee:read")
	return u, server
}

// failThirdPage answers the first requests for that page with 503.
func failThirdPage(server *testkit.Sandbox, times int64) {
	var failed atomic.Int64
	server.Intercept(employeeList, func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		if r.FormValue("offset") != "100" || failed.Add(1) > times {
			next.ServeHTTP(w, r)
			return
		}
		w.Header().Set("Retry-After", "0")
		w.WriteHeader(http.StatusServiceUnavailable)
	})
}

func TestAnExportThatBreaksOffCanBeFinished(t *testing.T) {
	t.Parallel()
	u, server := newAPIUser(t)
	whole := u.mustRun("api", employeeList, "--paginate", "--slurp")
	failThirdPage(server, 4)

	first := u.run("api", employeeList+"?searchQuery=example.com", "--paginate", "--slurp", "--report", "report.txt")
	assert.Equal(t, 1, first.code)
	assert.False(t, json.Valid([]byte(first.stdout)))
	assert.Regexp(t, `(?s)retry 3 of 3.*503.*incomplete.*offset=100`, first.stderr)
	assert.Contains(t, u.readFile("report.txt"), "incomplete")
	assert.NotRegexp(t, `example\.com|firstName|offset=\d`, u.readFile("report.txt"))

	rest := u.mustRun("api", employeeList+"?offset=100", "--paginate", "--slurp")
	assert.JSONEq(t, whole, first.stdout+","+strings.TrimPrefix(rest, "["))
}

func TestProgressLeavesNoMarkAmongRowsAndWarnings(t *testing.T) {
	t.Parallel()
	u, server := newAPIUser(t)
	whole := u.mustRun("api", employeeList, "--paginate", "--slurp")
	failThirdPage(server, 1)

	s := u.open("api", employeeList, "--paginate", "--slurp")
	s.await(`(?s)Fetched 50 of 120 rows.*warning: .*\n\]\r\n`)
	require.Zero(t, s.exit())

	var rows []string
	for line := range strings.SplitSeq(s.Raw(), "\r\n") {
		shown := line[strings.LastIndex(line, "\r")+1:]
		if !strings.HasPrefix(shown, "warning: ") {
			rows = append(rows, shown)
		}
	}
	assert.Equal(t, whole, strings.Join(rows, "\n"))
}

func TestTimeoutIsForEachRequest(t *testing.T) {
	t.Parallel()
	u, server := newAPIUser(t)
	server.Intercept(employeeList, func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		time.Sleep(200 * time.Millisecond)
		next.ServeHTTP(w, r)
	})

	u.mustRun("api", employeeList, "--timeout", "2m")
	r := u.run("--timeout", "20ms", "api", employeeList)
	assert.Equal(t, 1, r.code)
	assert.Regexp(t, `(?s)did not answer in time.*--timeout`, r.stderr)
}

func TestAConnectionFromTheEnvironmentKnowsItsScopesAtA403(t *testing.T) {
	t.Parallel()
	u, server := newAPIUser(t)
	u.env = append(u.env, strings.Fields(u.mustRun("env"))...)
	u.setenv("PLANDAY_CONNECT_HOME", t.TempDir())
	server.Reply(employeeList, http.StatusForbidden, "")

	assert.Contains(t, u.run("api", employeeList).stderr, "employee:read is granted")
	assert.Contains(t, u.run("api", employeeList, "--paginate").stderr, "employee:read is granted")
}

func TestPagingCausesNo429(t *testing.T) {
	t.Parallel()
	u, server := newAPIUser(t)
	r := u.run("api", employeeList+"?limit=3", "--paginate")
	assert.Zero(t, r.code)
	assert.Empty(t, r.stderr)
	assert.Equal(t, 41, server.Count(employeeList), "more than the sandbox allows in two seconds")
}

func TestA403NamesOnlyTheSpecialFieldsThatAreNotGranted(t *testing.T) {
	t.Parallel()
	u, server := newAPIUser(t)
	server.Reply(employeeList, http.StatusForbidden, "")

	said := u.run("api", employeeList+"?special=Ssn").stderr
	assert.Contains(t, said, "this call needs ssn:read for special=Ssn (according to")
	assert.Contains(t, said, "leave Ssn out of special=")
}

func TestA429FromTheTokenEndpointIsWaitedOut(t *testing.T) {
	t.Parallel()
	u, server := newAPIUser(t)
	u.env = append(u.env, strings.Fields(u.mustRun("env"))...) // Such a connection begins with a refresh.
	u.setenv("PLANDAY_CONNECT_HOME", t.TempDir())
	var refreshes atomic.Int64
	server.Intercept(planday.TokenPath, func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		if refreshes.Add(1) > 1 {
			next.ServeHTTP(w, r)
			return
		}
		w.Header().Set("Retry-After", "1")
		w.WriteHeader(http.StatusTooManyRequests)
	})

	r := u.run("api", employeeList)
	assert.Zero(t, r.code)
	assert.Contains(t, r.stderr, "rate limited (429): waiting 1 s, as Retry-After asks")
	assert.Contains(t, r.stdout, "firstName")
}
