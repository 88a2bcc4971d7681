//go:build unix

package e2e

import (
	"io"
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"planday-connect/internal/testkit"
)

const echoPath = "/echo"

// echoRequests answers with the method, the query, two headers and the body.
func echoRequests(server *testkit.Sandbox) {
	server.Intercept(echoPath, func(w http.ResponseWriter, r *http.Request, _ http.Handler) {
		body, _ := io.ReadAll(r.Body) // A short one fails the comparison.
		parts := []string{r.Method, r.URL.RawQuery, strings.Join(r.Header.Values("X-ClientId"), "+")}
		parts = append(parts, r.Header.Get("Accept-Language"), string(body))
		_, _ = io.WriteString(w, strings.Join(parts, "|"))
	})
}

func TestFieldsAndHeadersReachTheAPI(t *testing.T) {
	t.Parallel()
	u, server := newAPIUser(t)
	echoRequests(server)
	u.writeFile("note.txt", "Blåbær\n")
	u.writeFile("body.json", `{"b":1}`)
	call := func(args ...string) string {
		return u.mustRun(append([]string{"api", "-H", "x-clientid: app"}, args...)...)
	}

	posted := call("echo", "-f", "name=Bar", "-F", "note=@note.txt")
	assert.Equal(t, `POST||app||{"name":"Bar","note":"Blåbær\n"}`, posted)
	assert.Equal(t, "GET|a=1&q=S%C3%B8ren%20%26%20100%25|app||", call("echo?a=1", "-X", "GET", "-f", "q=Søren & 100%"))
	assert.Equal(t, `PUT|q=1|app||{"b":1}`, call("echo", "-X", "PUT", "--input", "body.json", "-f", "q=1"))
	assert.Equal(t, "GET||app|da|", call("echo", "-H", "Accept-Language: da"))
}

func TestWhatCannotBeSentIsRefusedBeforeAnyRequest(t *testing.T) {
	t.Parallel()
	u, server := newAPIUser(t)
	echoRequests(server)
	refusals := map[string][]string{
		"not a valid filter":    {"--jq", ".data["},
		"function not defined":  {"-q", "nothing(1)"},
		"Host is set by":        {"-H", "host: other.example"},
		"Authorization is set":  {"-H", "Authorization: Bearer x"},
		"holds a line break":    {"-H", "A: b\r\nHost: other.example"},
		"a name, a colon and":   {"-H", "no colon"},
		"-X GET to put fields":  {"--paginate", "-f", "a=b"},
		"--slurp cannot be":     {"--paginate", "--slurp", "--jq", "."},
		"the input cannot be r": {"-F", "a=@absent.txt"},
	}
	for want, args := range refusals {
		r := u.run(append([]string{"api", "echo"}, args...)...)
		assert.Equal(t, 2, r.code, args)
		assert.Contains(t, r.stderr, want)
	}
	assert.Zero(t, server.Count(echoPath))
}

func TestJQFiltersEachPageAndKeepsLargeIDsExact(t *testing.T) {
	t.Parallel()
	u, server := newAPIUser(t)
	totals := strings.Fields(u.mustRun("api", employeeList, "--paginate", "--jq", ".paging.total"))
	ids := strings.Fields(u.mustRun("api", employeeList, "--paginate", "--jq", ".data[].id"))
	assert.Greater(t, len(totals), 1)
	assert.Equal(t, totals[0], ids[len(ids)-1], "the sample's IDs count from 1")

	server.Reply(echoPath, http.StatusOK, `{"id":100002348117421473,"name":"Åse"}`)
	filter := `.id, .id + 1, .name, select(.id == 100002348117421473), ([.id, .name] | @csv)`
	want := "100002348117421473\n100002348117421474\nÅse\n" +
		`{"id":100002348117421473,"name":"Åse"}` + "\n" + `100002348117421473,"Åse"` + "\n"
	assert.Equal(t, want, u.mustRun("api", "echo", "--jq", filter))
	assert.Equal(t, "\n[null]\n", u.mustRun("api", "echo", "--jq", ".absent, [.absent]"))

	r := u.run("api", "echo", "--jq", ".name[]")
	assert.Equal(t, 1, r.code)
	assert.Contains(t, r.stderr, "the call succeeded, but --jq failed")
}

func TestIncludePrintsTheStatusAndHeaders(t *testing.T) {
	t.Parallel()
	u, _ := newAPIUser(t)
	output := u.mustRun("api", "-i", employeeList)
	assert.Regexp(t, `(?s)^HTTP/1.1 200 OK\n.*X-Ratelimit-Limit: 20.*\n\n\{"data"`, output)

	r := u.run("api", "-i", "hr/v1.0/departments")
	assert.Equal(t, 1, r.code)
	assert.Regexp(t, "^HTTP/1.1 403 Forbidden\n", r.stdout)
}

func TestJSONHasColourOnlyOnATerminal(t *testing.T) {
	t.Parallel()
	u, server := newAPIUser(t)
	const body = `{"name":"a\u001b[2J"}`
	server.Reply(echoPath, http.StatusOK, body)
	assert.Equal(t, body, u.mustRun("api", "echo")) //nolint:testifylint // A pipe gets the very same bytes.

	u.open("api", "echo").await("\n  \x1b\\[36m\"name\"")
	u.open("api", "echo", "--jq", ".name").await(`a\\x1b\[2J`)
	u.setenv("NO_COLOR", "1")
	u.open("api", "echo").await("\n  \"name\": ")
}

func TestAQueryThatWasPostedGetsAHint(t *testing.T) {
	t.Parallel()
	u, _ := newAPIUser(t)
	assert.Contains(t, u.run("api", employeeList, "-f", "searchQuery=Søren").stderr, "add -X GET")
	assert.Contains(t, u.run("api", employeeList, "-F", "limit=3").stderr, "add -X GET")
	assert.NotContains(t, u.run("api", employeeList, "-f", "firstName=Søren").stderr, "add -X GET")
}
