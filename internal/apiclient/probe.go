package apiclient

import (
	"context"
	"net/http"
	"slices"
	"strings"
	"time"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
)

// probeInterval keeps probes under ten a second, half of what a portal allows.
const probeInterval = 110 * time.Millisecond

// Probe tries each scope in turn and reports each finding as it is made.
// It stops at a failure that would repeat for every scope.
func (c Client) Probe(ctx context.Context, scopes []string, report func(planday.Finding)) error {
	var pause time.Duration // None before the first call.
	for _, scope := range scopes {
		probe, ok := planday.FindProbe(scope)
		if !ok {
			report(planday.Finding{Scope: scope, Outcome: planday.NotProbed, Detail: whyNotProbed(scope)})
			continue
		}

		if err := sleep(ctx, pause); err != nil {
			return err
		}
		pause = probeInterval

		finding, err := c.runProbe(ctx, probe)
		if err != nil {
			return err
		}
		report(finding)
	}
	return nil
}

// runProbe makes one call. It fails only if no reply came or the token was refused.
func (c Client) runProbe(ctx context.Context, probe planday.Probe) (planday.Finding, error) {
	target := strings.ReplaceAll(probe.Path, "{day}", c.Web.Now().Format(time.DateOnly))
	reply, err := c.Call(ctx, http.MethodGet, target, nil)
	wouldRepeat := reply.Status == 0 || reply.Status == http.StatusUnauthorized
	if err != nil && wouldRepeat {
		return planday.Finding{}, err
	}

	path, _, _ := strings.Cut(target, "?")
	finding := planday.Finding{Scope: probe.Scope}
	switch {
	case err == nil:
		finding.Outcome = planday.Works
		finding.Detail = "GET " + path
	case diagnose.Is(err, diagnose.APIForbidden):
		finding.Outcome = planday.Forbidden
		finding.Detail = "403 for GET " + path
		if !slices.Contains(c.Granted, probe.Scope) {
			finding.Detail += ", as it should be: this scope was not granted"
		}
	default:
		finding.Outcome = planday.NotProbed
		finding.Detail = "GET " + path + " answered " + http.StatusText(reply.Status) + ", which shows nothing"
	}

	if probe.Guessed {
		finding.Detail += " (that this path needs this scope is a guess)"
	}
	return finding, nil
}

func whyNotProbed(name string) string {
	scope, _ := planday.FindScope(name)
	switch {
	case scope.Sensitive:
		return "personal data is never fetched"
	case strings.HasSuffix(name, ":read") || name == "employee:history":
		return "no harmless call is known for it"
	default:
		return "only reads are tried"
	}
}
