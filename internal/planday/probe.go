package planday

import (
	"context"
	"net/http"
	"slices"
	"strings"
	"time"

	"planday-connect/internal/diagnose"
)

// probeInterval keeps probes under ten a second, half of what a portal allows.
const probeInterval = 110 * time.Millisecond

// Probe is a harmless GET that shows whether a scope works.
type Probe struct {
	Scope   string
	Path    string // {day} stands for today's date.
	Guessed bool   // Nothing confirms that this path needs this scope.
}

// Probes returns every call that is ever made to try a scope, the surest first.
// The table marks no write, and nothing of payroll or the sensitive scopes.
func Probes() []Probe {
	var stated, guessed []Probe
	for _, operation := range Operations() {
		if operation.Probe == "" {
			continue
		}
		probe := Probe{
			Scope:   operation.Scopes[len(operation.Scopes)-1],
			Path:    operation.Probe,
			Guessed: operation.Basis != Stated,
		}
		if probe.Guessed {
			guessed = append(guessed, probe)
		} else {
			stated = append(stated, probe)
		}
	}
	return slices.Concat(stated, guessed)
}

// The outcomes of trying a scope.
const (
	Works     = "works"
	Forbidden = "forbidden"
	NotProbed = "not probed"
)

// Finding is the outcome of trying one scope. It holds nothing from the reply but its status.
type Finding struct {
	Scope   string `json:"scope"`
	Outcome string `json:"outcome"`
	Detail  string `json:"detail"`
}

// UngrantedProbeScope returns one scope that can be probed but was not granted, preferring
// one that was asked for. It is empty if there is none.
func UngrantedProbeScope(requested, granted []string) []string {
	candidates := slices.Clone(requested)
	for _, probe := range Probes() {
		candidates = append(candidates, probe.Scope)
	}
	for _, scope := range Difference(candidates, granted) {
		if _, ok := findProbe(scope); ok {
			return []string{scope}
		}
	}
	return nil
}

// Probe tries each scope in turn and reports each finding as it is made.
// It stops at a failure that would repeat for every scope.
func (a API) Probe(ctx context.Context, scopes []string, report func(Finding)) error {
	var pause time.Duration // None before the first call.
	for _, scope := range scopes {
		probe, ok := findProbe(scope)
		if !ok {
			report(Finding{Scope: scope, Outcome: NotProbed, Detail: whyNotProbed(scope)})
			continue
		}

		if err := sleep(ctx, pause); err != nil {
			return err
		}
		pause = probeInterval

		finding, err := a.runProbe(ctx, probe)
		if err != nil {
			return err
		}
		report(finding)
	}
	return nil
}

// runProbe makes one call. It fails only if no reply came or the token was refused.
func (a API) runProbe(ctx context.Context, probe Probe) (Finding, error) {
	target := strings.ReplaceAll(probe.Path, "{day}", a.Web.Now().Format(time.DateOnly))
	reply, err := a.Call(ctx, http.MethodGet, target, nil)
	wouldRepeat := reply.Status == 0 || reply.Status == http.StatusUnauthorized
	if err != nil && wouldRepeat {
		return Finding{}, err
	}

	path, _, _ := strings.Cut(target, "?")
	finding := Finding{Scope: probe.Scope}
	switch {
	case err == nil:
		finding.Outcome = Works
		finding.Detail = "GET " + path
	case diagnose.Is(err, diagnose.APIForbidden):
		finding.Outcome = Forbidden
		finding.Detail = "403 for GET " + path
		if !slices.Contains(a.Granted, probe.Scope) {
			finding.Detail += ", as it should be: this scope was not granted"
		}
	default:
		finding.Outcome = NotProbed
		finding.Detail = "GET " + path + " answered " + http.StatusText(reply.Status) + ", which shows nothing"
	}

	if probe.Guessed {
		finding.Detail += " (that this path needs this scope is a guess)"
	}
	return finding, nil
}

func findProbe(scope string) (Probe, bool) {
	for _, probe := range Probes() {
		if probe.Scope == scope {
			return probe, true
		}
	}
	return Probe{}, false
}

func whyNotProbed(name string) string {
	scope, _ := FindScope(name)
	switch {
	case scope.Sensitive || name == "payroll:read":
		return "personal data is never fetched"
	case strings.HasSuffix(name, ":read") || name == "employee:history":
		return "no harmless call is known for it"
	default:
		return "only reads are tried"
	}
}
