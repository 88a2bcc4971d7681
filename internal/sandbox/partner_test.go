package sandbox_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/testkit"
)

const (
	baseURL       = "http://127.0.0.1:9000"
	employeesPath = "/hr/v1.0/employees"
)

// partner is a correct client of a sandbox in memory. Each step takes changes that spoil it.
type partner struct {
	t      testing.TB
	server *sandbox.Server
	states int

	mu  sync.Mutex
	log []string
}

type tokens struct {
	ID      string `json:"id_token"`
	Access  string `json:"access_token"`
	Refresh string `json:"refresh_token"`
}

// params are changes to a request's parameters or headers. An empty value removes one.
type params map[string]string

func newPartner(t testing.TB, options sandbox.Options) *partner {
	p := &partner{t: t}
	options.AutoApprove = true
	if options.Key == nil {
		options.Key = testkit.Key()
	}
	if options.Log == nil {
		options.Log = p.addLine
	}
	p.server = sandbox.New(baseURL, options)
	return p
}

func withFault(fault sandbox.Fault) sandbox.Options {
	return sandbox.Options{Faults: []sandbox.Fault{fault}}
}

func (p *partner) addLine(line string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.log = append(p.log, line)
}

// lastLine returns the log's line for the last request.
func (p *partner) lastLine() string {
	var last string
	for _, line := range p.log {
		if !strings.Contains(line, " finding ") {
			last = line
		}
	}
	return last
}

func (p *partner) send(method, target, body string, header params) *httptest.ResponseRecorder {
	req := httptest.NewRequest(method, baseURL+target, strings.NewReader(body))
	req.RemoteAddr = "127.0.0.1:50000"
	for name, value := range header {
		if value != "" {
			req.Header.Set(name, value)
		}
	}
	reply := httptest.NewRecorder()
	p.server.ServeHTTP(reply, req)
	return reply
}

func encode(values, changes params) string {
	form := url.Values{"client_id": {sandbox.AppID}}
	for _, set := range []params{values, changes} {
		for name, value := range set {
			form.Set(name, value)
			if value == "" {
				form.Del(name)
			}
		}
	}
	return form.Encode()
}

func (p *partner) post(path, form string) *httptest.ResponseRecorder {
	return p.send(http.MethodPost, path, form, params{"Content-Type": "application/x-www-form-urlencoded"})
}

// authorize returns the code, if one comes.
func (p *partner) authorize(changes params) string {
	p.states++
	query := encode(params{
		"response_type": "code",
		"redirect_uri":  redirectURL,
		"scope":         "openid offline_access employee:read shift:read",
		"state":         fmt.Sprint("state-", p.states),
	}, changes)

	reply := p.send(http.MethodGet, planday.AuthorizePath+"?"+query, "", nil)
	location, err := url.Parse(reply.Header().Get("Location"))
	require.NoError(p.t, err)
	return location.Query().Get("code")
}

func exchangeForm(code string, changes params) string {
	return encode(params{"grant_type": "authorization_code", "code": code, "redirect_uri": redirectURL}, changes)
}

// exchange and refresh return no tokens if they are refused.
func (p *partner) exchange(code string, changes params) tokens {
	return readTokens(p.post(planday.TokenPath, exchangeForm(code, changes)))
}

func (p *partner) refresh(refreshToken string, changes params) tokens {
	form := encode(params{"grant_type": "refresh_token", "refresh_token": refreshToken}, changes)
	return readTokens(p.post(planday.TokenPath, form))
}

func readTokens(reply *httptest.ResponseRecorder) tokens {
	var got tokens
	_ = json.Unmarshal(reply.Body.Bytes(), &got) // A refusal may be a page.
	return got
}

func (p *partner) connect() tokens { return p.exchange(p.authorize(nil), nil) }

func (p *partner) revoke(refreshToken string) {
	p.post(planday.RevokePath, encode(params{"token": refreshToken}, nil))
}

func (p *partner) get(target, accessToken string) *httptest.ResponseRecorder {
	header := params{"Authorization": "Bearer " + accessToken, "X-ClientId": sandbox.AppID}
	return p.send(http.MethodGet, target, "", header)
}

func (p *partner) call(accessToken string) int { return p.get(employeesPath+"/7", accessToken).Code }

func (p *partner) stage(event string) { p.stageJSON(`{"event":"` + event + `"}`) }

func (p *partner) stageJSON(body string) {
	reply := p.post("/sandbox/events", body)
	require.Equal(p.t, http.StatusOK, reply.Code, reply.Body.String())
}

func (p *partner) reportJSON() string {
	return p.send(http.MethodGet, "/sandbox/findings", "", nil).Body.String()
}

func (p *partner) findingIDs() []string {
	var report sandbox.Report
	require.NoError(p.t, json.Unmarshal([]byte(p.reportJSON()), &report))
	var ids []string
	for _, finding := range report.Findings {
		ids = append(ids, finding.ID)
	}
	return ids
}
