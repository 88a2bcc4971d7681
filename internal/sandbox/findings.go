package sandbox

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
)

// mistake is the ID of a finding.
type mistake string

const (
	noState            mistake = "no-state"
	reusedState        mistake = "reused-state"
	clientSecret       mistake = "client-secret"
	codeReused         mistake = "code-reused"
	refreshEveryCall   mistake = "refresh-every-call"
	spentRefreshToken  mistake = "spent-refresh-token"
	missingClientID    mistake = "missing-client-id"
	idTokenAsBearer    mistake = "id-token-as-bearer"
	ignoredRateLimit   mistake = "ignored-429"
	wrongEndpoint      mistake = "wrong-endpoint"
	firstPageOnly      mistake = "first-page-only"
	expiredTokenReused mistake = "expired-token-reused"
	plainPKCE          mistake = "plain-pkce"
)

// status is Warn for what wastes or is needless, and Fail for what is refused or unsafe.
func (m mistake) status() diagnose.Status {
	switch m {
	case clientSecret, refreshEveryCall, ignoredRateLimit, firstPageOnly, expiredTokenReused, plainPKCE:
		return diagnose.Warn
	default:
		return diagnose.Fail
	}
}

// Finding is a mistake that a client has made. Its message is safe to show.
type Finding struct {
	ID      string          `json:"id"`
	Status  diagnose.Status `json:"status"`
	Message string          `json:"message"`
}

func (f Finding) String() string {
	return fmt.Sprintf("finding %s (%s): %s", f.ID, f.Status, f.Message)
}

// Report is what the sandbox has noticed since it started or was reset.
type Report struct {
	Findings []Finding `json:"findings"`
	Scopes   ScopeUse  `json:"scopes"`
}

// ScopeUse divides the API scopes that were granted by whether a call has needed them.
type ScopeUse struct {
	Granted []string `json:"granted"`
	Used    []string `json:"used"`
	Unused  []string `json:"unused"`
}

// Lines words the report for a terminal.
func (r Report) Lines() []string {
	var lines []string
	for _, finding := range r.Findings {
		lines = append(lines, finding.String())
	}
	if len(r.Findings) == 0 {
		lines = append(lines, "No findings.")
	}

	if len(r.Scopes.Granted) > 0 {
		lines = append(lines,
			"Scopes used: "+cmp.Or(strings.Join(r.Scopes.Used, " "), "none"),
			"Scopes granted and never used: "+cmp.Or(strings.Join(r.Scopes.Unused, " "), "none"))
	}
	return lines
}

// Report returns what the sandbox has noticed so far.
func (s *Server) Report() Report {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.noticed.report()
}

// observations are what a report is made from.
type observations struct {
	findings      []Finding
	grantedScopes []string
	usedScopes    []string
	lists         map[string]listReading // By operation.
}

func (o *observations) has(m mistake) bool {
	return slices.ContainsFunc(o.findings, func(f Finding) bool { return f.ID == string(m) })
}

// add records a mistake the first time that it is made.
func (o *observations) add(w *response, m mistake, message string) {
	if o.has(m) {
		return
	}
	finding := Finding{ID: string(m), Status: m.status(), Message: message}
	o.findings = append(o.findings, finding)
	w.findings = append(w.findings, finding)
}

func (o *observations) addGranted(scopes []string) {
	o.grantedScopes = union(o.grantedScopes, planday.APIScopes(scopes))
}

func (o *observations) addUsed(scopes []string) {
	o.usedScopes = union(o.usedScopes, scopes)
}

// union returns the scopes that are in either list, sorted.
func union(a, b []string) []string {
	all := slices.Concat(a, b)
	slices.Sort(all)
	return slices.Compact(all)
}

func (o *observations) report() Report {
	return Report{
		Findings: append([]Finding{}, slices.Concat(o.findings, o.pagingFindings())...), // Never null in JSON.
		Scopes: ScopeUse{
			Granted: append([]string{}, o.grantedScopes...),
			Used:    planday.Intersection(o.grantedScopes, o.usedScopes),
			Unused:  planday.Difference(o.grantedScopes, o.usedScopes),
		},
	}
}
