package planday

import (
	"context"
	"net/http"
	"slices"
	"strings"
	"time"

	"planday-connect/internal/diagnose"
)

// probeGap keeps probes under ten a second, half of what a portal allows.
const probeGap = 110 * time.Millisecond

// Probe is a harmless GET that shows whether a scope works.
type Probe struct {
	Scope   string
	Path    string // {day} stands for today's date.
	Guessed bool   // Nothing confirms that this path needs this scope.
}

// Probes lists every call that is ever made to try a scope. Writes, payroll and
// the sensitive scopes are left out on purpose.
var Probes = []Probe{
	{"department:read", "/hr/v1.0/departments?limit=1", false},
	{"employee:read", "/hr/v1.0/employees/fielddefinitions", false},
	{"employeegroup:read", "/hr/v1.0/employeegroups?limit=1", false},
	{"employeetype:read", "/hr/v1.0/employeetypes", false},
	{"shift:read", "/scheduling/v1.0/shifts/shiftstatus/all", false},
	{"shiftposition:read", "/scheduling/v1.0/positions?limit=1", false},
	{"shifttype:read", "/scheduling/v1.0/shifttypes?limit=1", false},
	{"punchclockshift:read", "/punchclock/v1.0/punchclockshifts?from={day}T00:00&to={day}T23:59&limit=1", false},
	{"skill:read", "/hr/v1.0/skills", true},
	{"absence:read", "/absence/v1.0/absencerecords?limit=1", true},
	{"absencesettings:read", "/absence/v1.0/accounttypes", true},
	{"payrates:read", "/pay/v1.0/payrates/employeeGroups/default", true},
	{"salaries:read", "/pay/v1.0/salaries/types", true},
	{"revenue:read", "/revenue/v1.0/revenueunits", true},
	{"contractrules:read", "/contractrules/v1/contractrules", true},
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

func probeFor(scope string) (Probe, bool) {
	i := slices.IndexFunc(Probes, func(p Probe) bool { return p.Scope == scope })
	if i < 0 {
		return Probe{}, false
	}
	return Probes[i], true
}

// APIScopes returns the scopes that concern an API.
func APIScopes(scopes []string) []string {
	return slices.DeleteFunc(slices.Clone(scopes), func(s string) bool { return !strings.Contains(s, ":") })
}

// UngrantedProbeScope returns one scope that can be probed but was not granted, preferring
// one that was asked for. It is empty if there is none.
func UngrantedProbeScope(requested, granted []string) []string {
	candidates := slices.Clone(requested)
	for _, probe := range Probes {
		candidates = append(candidates, probe.Scope)
	}
	for _, scope := range Difference(candidates, granted) {
		if _, ok := probeFor(scope); ok {
			return []string{scope}
		}
	}
	return nil
}

// Probe tries each scope in turn and reports each finding as it is made.
// It stops at a failure that would repeat for every scope.
func (a API) Probe(ctx context.Context, scopes []string, found func(Finding)) error {
	var gap time.Duration
	for _, scope := range scopes {
		probe, ok := probeFor(scope)
		if !ok {
			found(Finding{scope, NotProbed, whyNot(scope)})
			continue
		}
		if err := sleep(ctx, gap); err != nil {
			return err
		}
		gap = probeGap
		path := strings.ReplaceAll(probe.Path, "{day}", a.Web.Now().Format(time.DateOnly))
		reply, err := a.Call(ctx, http.MethodGet, path, nil)
		if err != nil && (reply.Status == 0 || reply.Status == http.StatusUnauthorized) {
			return err
		}
		path, _, _ = strings.Cut(path, "?")
		finding := Finding{scope, NotProbed, "GET " + path + " answered " + http.StatusText(reply.Status) + ", which shows nothing"}
		switch {
		case err == nil:
			finding.Outcome, finding.Detail = Works, "GET "+path
		case diagnose.Is(err, diagnose.APIForbidden):
			finding.Outcome, finding.Detail = Forbidden, "403 for GET "+path
			if !slices.Contains(a.Granted, scope) {
				finding.Detail += ", as it should be: this scope was not granted"
			}
		}
		if probe.Guessed {
			finding.Detail += " (that this path needs this scope is a guess)"
		}
		found(finding)
	}
	return nil
}

func whyNot(name string) string {
	scope, _ := FindScope(name)
	switch {
	case scope.Sensitive || name == "payroll:read":
		return "personal data is never fetched"
	case strings.HasSuffix(name, ":read") || name == "employee:history":
		return "no harmless call is known for it"
	}
	return "only reads are tried"
}
