//go:build e2e && linux

package e2e

import (
	"cmp"
	"encoding/json"
	"fmt"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/sandbox"
)

// behaviour is a row of behaviours.
type behaviour struct {
	name  string
	call  call
	query string
	path  string // Where reply answers. The default is the call's own path.
	reply reply
	want  outcome
	api   *difference // Nil if `api` agrees with the clients.
}

// difference is another outcome, with the words by which the manual names it.
type difference struct {
	want   outcome
	manual string
}

// call is one request, as a driver's verb and as the arguments of `api`.
type call struct {
	verb  string
	path  string
	flags string
}

var (
	listAll = call{"list", employeesPath, "--paginate --slurp"}
	read    = call{"get", departmentsPath, ""}
	write   = call{"post", departmentsPath, "-f name=Bakery"} // The sandbox refuses it if a retry loses the body.
)

type outcome struct {
	ends  ending
	first int // The id of a list's first row. The others must follow in order.
	rows  int
	tries int // How many requests reached the row's path. It is not compared for a list.
}

// ending is the word with which a driver begins its answer, or "" for success.
type ending string

const (
	failed    ending = "error"
	outage    ending = "outage"
	unknown   ending = "unknown"
	reconnect ending = "reconnect"
)

// caller makes a call for the connection of token at issuer, and returns how it ended and what it printed.
type caller func(issuer, token string, c call, query string) (ending, string)

// Every row runs over https, through a proxy that fails the test if it sees anything but TLS.
func TestTheProgramAndItsClientsAgree(t *testing.T) {
	t.Parallel()
	manual := manualsSection(t, "### Differences from `api`")

	t.Run("api", func(t *testing.T) {
		t.Parallel()
		u := newUser(t)
		proxy := u.useProxy()
		for _, row := range behaviours {
			if row.api != nil {
				assert.Contains(t, manual, row.api.manual, "the manual must name the difference")
				row.want = row.api.want
			}
			if row.want.ends == outage { // It has one exit code for both.
				row.want.ends = failed
			}
			row.run(t, proxy, proxiedHost, u.callWithAPI)
		}
	})

	forEachSnippet(t, clientSnippets, func(test snippetTest, t *testing.T) {
		u := newUser(t)
		proxy := u.useProxy()
		d := newClientDriver(u, test)
		host := proxiedHost
		if test.language == "node" {
			assert.Contains(t, manual, "Node ignores `HTTPS_PROXY`")
			host = "127.0.0.1"
		}
		for _, row := range behaviours {
			row.run(t, proxy, host, d.callWithClient)
		}
	})
}

func (b behaviour) run(t *testing.T, proxy *proxy, host string, makeCall caller) {
	t.Run(b.name, func(t *testing.T) {
		c := cmp.Or(b.call, listAll)
		// A client finds a rotated token by the first one, so each row needs its own.
		token := fmt.Sprintf("%X", b.name)
		server := &script{path: cmp.Or(b.path, c.path), reply: b.reply}
		options := sandbox.Options{Tokens: []string{token}, Faults: []sandbox.Fault{sandbox.Rotation}}
		issuer := proxy.newSandbox(t, host, options, server.serve)

		proxy.tunnels.Store(0)
		ends, output := makeCall(issuer, token, c, b.query)
		assert.Equal(t, host == proxiedHost, proxy.tunnels.Load() > 0, "whether the call used the proxy")

		got := outcome{ends: ends}
		if c != listAll {
			got.tries = int(server.tries.Load())
		} else if ends == "" {
			got.first, got.rows = rowsIn(t, output)
		}
		assert.Equal(t, b.want, got, "%.300s", output)
		assert.NotContains(t, output, token)
	})
}

// rowsIn requires that the ids in a list follow each other.
func rowsIn(t *testing.T, output string) (first, count int) {
	var rows []struct{ ID int }
	require.NoError(t, json.Unmarshal([]byte(output), &rows))
	if len(rows) == 0 {
		return 0, 0
	}
	for i, row := range rows {
		require.Equal(t, rows[0].ID+i, row.ID)
	}
	return rows[0].ID, len(rows)
}

func (u *user) callWithAPI(issuer, token string, c call, query string) (ending, string) {
	const exitNotConnected = 3
	u.setenv("PLANDAY_ISSUER", issuer)
	u.setenv("PLANDAY_REFRESH_TOKEN", token)
	r := u.run(append([]string{"api", c.path + query}, strings.Fields(c.flags)...)...)
	switch {
	case r.code == 0:
		return "", r.stdout
	case r.code == exitNotConnected, strings.Contains(r.stderr, "did not accept the access token"):
		return reconnect, r.stderr
	case strings.Contains(r.stderr, "may or may not have been carried out"):
		return unknown, r.stderr
	default:
		return failed, r.stderr
	}
}

func (d *moduleDriver) callWithClient(issuer, token string, c call, query string) (ending, string) {
	app := clientApp{kind: envApp, issuer: issuer, appID: sandbox.AppID, token: token}
	word, output, _ := strings.Cut(d.expect(app.line(c.verb, c.path+query), ""), " ")
	if word == "ok" {
		return "", output
	}
	return ending(word), output
}

// script gives the requests for one path to reply, and the others to the sandbox.
type script struct {
	path  string
	reply reply
	tries atomic.Int64
}

func (s *script) serve(w http.ResponseWriter, r *http.Request, sandbox http.Handler) {
	if r.URL.Path == s.path {
		s.reply(int(s.tries.Add(1)), w, r, sandbox)
	} else {
		sandbox.ServeHTTP(w, r)
	}
}
