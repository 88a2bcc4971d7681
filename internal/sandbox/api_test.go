package sandbox_test

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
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

// apiClient calls a sandbox with whichever scopes each call names.
type apiClient struct {
	t      *testing.T
	server *testkit.Sandbox
	tokens map[string]string // By their scopes.
}

func newAPIClient(t *testing.T) *apiClient {
	// The clock moves on whenever it is read, which keeps the calls within the rate limit.
	start := time.Now()
	var reads atomic.Int64
	now := func() time.Time { return start.Add(time.Duration(reads.Add(1)) * 100 * time.Millisecond) }
	return &apiClient{t: t, server: testkit.NewSandbox(t, sandbox.Options{Now: now}), tokens: map[string]string{}}
}

func (c *apiClient) token(scopes []string) string {
	key := strings.Join(scopes, " ")
	if c.tokens[key] == "" {
		config := newConfig(c.server, scopes...)
		callback := consent(c.t, config, sandbox.Approve)
		tokens, err := config.Exchange(c.t.Context(), callback.Query().Get("code"))
		require.NoError(c.t, err)
		c.tokens[key] = tokens.AccessToken
	}
	return c.tokens[key]
}

func (c *apiClient) call(method, target string, scopes ...string) (status int, body string) {
	req, err := http.NewRequestWithContext(c.t.Context(), method, c.server.URL+target, nil)
	require.NoError(c.t, err)
	req.Header.Set("Authorization", "Bearer "+c.token(scopes))
	req.Header.Set("X-ClientId", sandbox.AppID)

	resp, err := http.DefaultClient.Do(req)
	require.NoError(c.t, err)
	defer resp.Body.Close()
	data, err := io.ReadAll(resp.Body)
	require.NoError(c.t, err)
	return resp.StatusCode, strings.TrimSpace(string(data))
}

func (c *apiClient) get(target string, scopes ...string) string {
	status, body := c.call(http.MethodGet, target, scopes...)
	assert.Equal(c.t, http.StatusOK, status, target)
	return body
}

func samplePath(operation planday.Operation) string {
	ids := strings.NewReplacer(
		"{shiftId}", "20260003", "{punchClockShiftId}", "20260003", "{customPropertyName}", "custom_1")
	path := ids.Replace(operation.Path)
	for _, name := range operation.Placeholders() {
		path = strings.Replace(path, "{"+name+"}", "1", 1)
	}
	return path
}

// requiredQuery returns a query that has just what the operation requires, and can take more parameters.
func requiredQuery(operation planday.Operation) string {
	dates := map[string]string{"from": "2026-01-01", "to": "2026-01-02"}
	query := "?"
	for _, name := range operation.Required {
		query += name + "=" + cmp.Or(dates[name], "1") + "&"
	}
	return query
}

func TestEveryOperation(t *testing.T) {
	envelopes := map[planday.Envelope]string{
		planday.DataList:    `^\{"data":\[\{"`,
		planday.DataObject:  `^\{"data":\{"`,
		planday.BareList:    `^\[\{"`,
		planday.BareObject:  `^\{"`,
		planday.OtherBody:   `^\{"`,
		planday.UnknownBody: `^\{"data":\[?\{"`,
	}
	client := newAPIClient(t)

	for _, operation := range planday.Operations() {
		name := operation.String()
		path := samplePath(operation)
		target := path + requiredQuery(operation)
		if len(operation.Scopes) > 0 {
			status, _ := client.call(operation.Method, target, "datacenter:read")
			assert.Equal(t, http.StatusForbidden, status, name)
		}
		if len(operation.RequiredBody) > 0 && operation.Basis == planday.Stated {
			status, body := client.call(operation.Method, target, operation.Scopes...)
			assert.Equal(t, http.StatusConflict, status, name)
			for _, field := range operation.RequiredBody {
				assert.Contains(t, body, `"`+field+`":["`+field+` is required."]`, name)
			}
		}
		if operation.Method != http.MethodGet {
			continue
		}

		body := client.get(target, operation.Scopes...)
		assert.Regexp(t, envelopes[operation.Envelope], body, name)
		assert.NotRegexp(t, `"\{[a-z]`, body, "%s has a placeholder", name)
		assert.Equal(t, operation.Paging == planday.TotalOnly, strings.Contains(body, `"paging":{"total"`), name)

		if len(operation.Required) > 0 && operation.Probe == "" {
			status, body := client.call(operation.Method, path, operation.Scopes...)
			assert.Equal(t, http.StatusConflict, status, name)
			assert.Contains(t, body, strings.Join(operation.Required, ", "), name)
		}
		if strings.Contains(body, `"paging":{"offset"`) {
			body = client.get(target+"limit=9999", operation.Scopes...)
			assert.Contains(t, body, fmt.Sprintf(`"limit":%d,`, cmp.Or(operation.MaxLimit, 9999)), name)
		}
	}
}

func TestEachProbeWorksWithItsScopeAlone(t *testing.T) {
	client := newAPIClient(t)
	for _, probe := range planday.Probes() {
		path, _, _ := strings.Cut(probe.Path, "?")
		client.get(path, probe.Scope)
	}
}

func TestASpecialFieldMustBeAskedForAndGranted(t *testing.T) {
	client := newAPIClient(t)
	for _, path := range []string{"/hr/v1.0/employees", "/hr/v1/Employees/7"} {
		body := client.get(path+"?special=ssn,BankAccount", "employee:read", "ssn:read", "birthdate:read")
		assert.Contains(t, body, `"ssn":"000000-0007"`)
		assert.NotContains(t, body, "bankAccount")
		assert.NotContains(t, body, "birthDate")

		body = client.get(path+"?special=Ssn&special=BirthDate", "employee:read", "birthdate:read")
		assert.NotContains(t, body, "ssn")
		assert.Contains(t, body, `"birthDate":"1981-03-08"`)
	}
}

func TestRowsByID(t *testing.T) {
	scopes := []string{"employee:read", "department:read", "employeegroup:read", "shift:read"}
	client := newAPIClient(t)

	found := map[string]string{
		"/hr/v1.0/employees/120":              `"lastName":"Sørensen","email":"employee120@example.com"`,
		"/hr/v1.0/departments/2":              `"name":"Front of house"`,
		"/hr/v1.0/departments/2/employees":    `{"data":[{"id":2,`,
		"/hr/v1.0/employeegroups/3":           `"name":"Administrators"`,
		"/hr/v1.0/employeegroups/3/employees": `{"data":[{"id":3,`,
		"/scheduling/v1.0/shifts/20261097":    `"departmentId":3,"employeeId":18,"startDateTime":"2026-12-31T09:00"`,
	}
	for path, want := range found {
		assert.Contains(t, client.get(path, scopes...), want)
	}

	for _, path := range []string{
		"/hr/v1.0/employees/121",
		"/hr/v1.0/employees/abc",
		"/hr/v1.0/departments/4/employees",
		"/scheduling/v1.0/shifts/7",
		"/scheduling/v1.0/shifts/20269999",
	} {
		status, _ := client.call(http.MethodGet, path, scopes...)
		assert.Equal(t, http.StatusNotFound, status, path)
	}
}

func TestAYearOfShiftsFitsOnePage(t *testing.T) {
	body := newAPIClient(t).get("/scheduling/v1.0/shifts?from=2026-01-01&to=2026-12-31&limit=9999", "shift:read")

	var page struct{ Data []json.RawMessage }
	require.NoError(t, json.Unmarshal([]byte(body), &page))
	assert.Len(t, page.Data, 5*365)
	assert.Contains(t, body, `"limit":5000,`)
}

func TestEitherScopeMayDeactivate(t *testing.T) {
	status, _ := newAPIClient(t).call(http.MethodPut, "/hr/v1.0/employees/deactivate/7", "employee:deactivate")
	assert.Equal(t, http.StatusNoContent, status)
}

func TestAnUnknownPathNeedsTheScopeThatItSuggests(t *testing.T) {
	tests := []struct {
		method, path, scope string
		want                int
	}{
		{http.MethodGet, "/HR/v1.0/departments/all/mine", "department:read", http.StatusNotFound},
		{http.MethodPost, "/hr/v1.0/employees/deactivate/all", "employee:deactivate", http.StatusNotFound},
		{http.MethodPost, "/revenue/v1.0/other", "revenue:set", http.StatusNotFound},
	}
	client := newAPIClient(t)
	for _, test := range tests {
		status, _ := client.call(test.method, test.path, "shift:read")
		assert.Equal(t, http.StatusForbidden, status, test.path)
		status, _ = client.call(test.method, test.path, test.scope)
		assert.Equal(t, test.want, status, test.path)
	}
}
