//go:build unix

package e2e

import (
	"io"
	"net/http"
	"os"
	"os/exec"
	"testing"
	"time"

	"github.com/charmbracelet/x/term"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"

	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/testkit"
)

const plantedSecret = "k7Qw2ZpX9vLm4TnB8cRy1HdF"

// refuseWithPersonalData answers with something personal in every place that a server could put it.
func refuseWithPersonalData(status int, body string) testkit.Interceptor {
	return func(w http.ResponseWriter, _ *http.Request, _ http.Handler) {
		w.Header().Set("Location", "/hr/v1.0/employees/884213/Larsen?name=Larsen#Larsen")
		w.Header().Set("Link", `</hr/v1.0/employees?searchQuery=Larsen>; rel="next"`)
		w.Header().Set("Set-Cookie", "user=Larsen")
		w.Header().Set("X-User", "Larsen")
		w.Header().Set("Www-Authenticate", `Bearer error="invalid_token", error_description="Larsen has left"`)
		w.Header().Set("X-Request-Id", "request-17")
		w.WriteHeader(status)
		_, _ = io.WriteString(w, body)
	}
}

func TestAReportHoldsNoAPIDataAndNoQueryValues(t *testing.T) {
	t.Parallel()
	const body = `{"title":"Bad","detail":"No \"Larsen\" at a@example.com","apiKey":"` + plantedSecret + `"}`
	tests := []struct {
		name   string
		status int
		args   []string
		want   string
	}{
		{
			name:   "a query",
			status: http.StatusBadRequest,
			args:   []string{"hr/v1.0/employees?searchQuery=a@example.com&Larsen+884213"},
			want:   "/hr/v1.0/employees?searchQuery=[hidden]",
		},
		{
			name:   "a failed write",
			status: http.StatusInternalServerError,
			args:   []string{"hr/v1.0/employees", "-X", "DELETE"},
			want:   "X-Request-Id: request-17",
		},
		{
			name: "a path with a record in it",
			args: []string{"hr/v1.0/employees/884213/a@example.com/Larsen"},
			want: "/hr/v1.0/employees/[hidden]",
		},
		{
			name: "no path",
			args: []string{"http://127.0.0.1:1/employees/884213?name=Larsen"},
			want: "is not a path",
		},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			u := newUser(t)
			server := u.useSandbox(sandbox.Options{AutoApprove: true})
			u.mustRun("login")
			server.Intercept("/hr/v1.0/employees", refuseWithPersonalData(tt.status, body))

			r := u.run(append([]string{"api", "--report", "r.txt"}, tt.args...)...)
			assert.NotZero(t, r.code)
			assert.NotContains(t, r.stdout+r.stderr, plantedSecret)
			assert.NotRegexp(t, "Larsen|example.com|884213", u.readFile("r.txt"))
			assert.Contains(t, u.readFile("r.txt"), tt.want)
		})
	}
}

func TestAReportKeepsAnErrorsCodeAndNotItsWords(t *testing.T) {
	t.Parallel()
	const body = `{"error":"invalid_grant","error_description":"Larsen has left","user":{"name":"Larsen"}}`
	for _, path := range []string{planday.TokenPath, planday.PortalPath} {
		u := newUser(t)
		server := u.useSandbox(sandbox.Options{AutoApprove: true})
		server.Intercept(path, refuseWithPersonalData(http.StatusBadRequest, `{"detail":"Larsen",`+body[1:]))

		assert.Contains(t, u.run("login", "--report", "r.txt").stderr, "Larsen")
		report := u.readFile("r.txt")
		assert.NotContains(t, report, "Larsen")
		assert.Contains(t, report, "grant_type=authorization_code")
		if path == planday.TokenPath {
			assert.Contains(t, report, `"error":"invalid_grant"`)
		}
	}
}

func TestInspectsReportHoldsNothingOfItsInput(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.mustRun("inspect", "--show-secrets", "--report", "r.txt", "/a?client_id=a&response_type=Larsen&scope=Larsen")
	assert.Contains(t, u.readFile("r.txt"), "response_type is")
	assert.NotContains(t, u.readFile("r.txt"), "Larsen")
}

func TestInspectsReportNamesTheErrorWithoutItsDescription(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.mustRun("inspect", "--report", "r.txt", `{"error":"invalid_grant","error_description":"Larsen has left"}`)
	assert.Contains(t, u.readFile("r.txt"), "(invalid_grant)")
	assert.NotContains(t, u.readFile("r.txt"), "Larsen")
}

func TestAMisplacedTokenIsNotRepeated(t *testing.T) {
	t.Parallel()
	for _, arg := range []string{"-" + plantedSecret, "--" + plantedSecret, "/" + plantedSecret} {
		r := newUser(t).run("inspect", arg)
		assert.Equal(t, 2, r.code)
		assert.NotContains(t, r.stderr, plantedSecret[4:12])
	}
}

// openShell starts a shell with job control. Unlike bash, dash does not repair a stopped job's terminal.
func (u *user) openShell(name string) screen {
	if _, err := exec.LookPath(name); err != nil {
		u.t.Skip(name + " is not installed")
	}
	u.setenv("PS1", "ready> ")
	args := []string{"-i"}
	if name == "bash" {
		args = []string{"--norc", "-i"}
	}
	s := u.attach(u.command(name, args...))
	s.await("ready> ")
	return s
}

// foreground types fg, and waits until the job has set the terminal up. The shell
// has done so for it, with echo on, by the time it names the job.
func (s screen) foreground() {
	s.press("fg\n", "planday-connect")
	echoIsOff := func() bool {
		state, err := term.GetState(s.Cmd.Stdout.(*os.File).Fd())
		return err == nil && state.Lflag&unix.ECHO == 0
	}
	require.Eventually(s.t, echoIsOff, 10*time.Second, time.Millisecond, "echo is still on")
}

func TestAPasteStaysHiddenUnderJobControl(t *testing.T) {
	t.Parallel()
	prompts := map[string]string{
		"inspect --plain":            "An opaque token",
		"login --with-refresh-token": "error: ",
		"login --no-browser":         "that paste",
	}
	starts := map[string]func(s screen, command string){
		"stopped": func(s screen, command string) {
			s.press(command+"\n", "is not shown")
			s.press("\x1a", "ready> ")
			s.press("echo ty''ped\n", `(?s)ty''ped.*typed.*ready> `)
		},
		"stopped twice and left running": func(s screen, command string) {
			s.press(command+"\n", "is not shown")
			s.press("\x1a", "ready> ")
			s.foreground()
			s.press("\x1a", "ready> ")
			s.press("bg\n", "ready> ")
		},
		"started in the background": func(s screen, command string) {
			s.press(command+" &\n", "is not shown")
			s.press("echo ty''ped\n", `(?s)ty''ped.*typed.*ready> `)
		},
	}
	for _, shell := range []string{"bash", "dash"} {
		for command, answer := range prompts {
			for name, start := range starts {
				t.Run(shell+" "+command+" "+name, func(t *testing.T) {
					u := newUser(t)
					u.useSandbox(sandbox.Options{})
					s := u.openShell(shell)

					start(s, "planday-connect "+command)
					s.foreground()
					s.press(plantedSecret+"\r", answer)
					assert.NotContains(t, s.Raw(), plantedSecret)
				})
			}
		}
	}
}
