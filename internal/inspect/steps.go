package inspect

import (
	"fmt"
	"slices"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/extract"
)

// StepKind is a step's part in OAuth, as it is written in JSON.
type StepKind string

// The kinds of step.
const (
	AuthorizeStep    StepKind = "authorize_request"
	ErrorPageStep    StepKind = "authorize_error"
	CallbackStep     StepKind = "callback"
	TokenRequestStep StepKind = "token_request"
	RefreshStep      StepKind = "refresh_request"
	TokenReplyStep   StepKind = "token_reply"
	RevocationStep   StepKind = "revocation"
	APICallStep      StepKind = "api_call"
)

// Step is one of several things in an input.
type Step struct {
	Number   int // From 1. It counts the steps that are left out, too.
	Kind     StepKind
	Line     int // In a text.
	Entry    int // In a HAR file.
	Method   string
	Address  string  // Without its query, and free of secrets.
	Findings *Report // As if it had come alone, and then against the other steps.
}

// Failed reports whether a server refused the step, or a check of it failed.
func (s Step) Failed() bool {
	return s.Findings.Problem != nil || len(s.Findings.Checks.WithStatus(diagnose.Fail)) > 0
}

// explainSteps explains each step, and makes the one that matters most the subject of the report.
func (r *Report) explainSteps(t *timeline) error {
	var steps []Step
	var layers []string
	for _, e := range t.events {
		findings := &Report{expected: r.expected, secrets: r.secrets, hasSteps: true}
		if err := findings.explainEvent(e); err != nil {
			return err
		}
		if r.isAnotherProviders(e, t.authorizes) {
			findings.Checks = nil
			findings.Checks.Addf("provider", diagnose.Skip, "not checked: this request is to another provider")
		}
		layers = extract.MergeLayers(layers, findings.Layers...)
		steps = append(steps, Step{
			Number:   e.number,
			Kind:     e.kind,
			Line:     e.item.Line,
			Entry:    e.item.Entry,
			Method:   e.item.Method,
			Address:  e.item.Address,
			Findings: findings,
		})
	}

	main := mainStep(t.events, steps)
	*r = *steps[main].Findings
	r.Steps = steps
	r.MainStep = steps[main].Number
	r.StepsLeftOut = t.count - len(steps)
	r.Layers = layers
	r.Checks = slices.Concat(r.Checks, checksAcross(t.events, t.events[main]))
	if r.StepsLeftOut > 0 {
		r.Checks.Addf("steps", diagnose.Warn,
			"%d of %d steps are left out; the first, the last and some that failed are shown", r.StepsLeftOut, t.count)
	}
	return nil
}

// isAnotherProviders reports whether e is a sign-in elsewhere beside Planday's, as single sign-on makes one.
func (r *Report) isAnotherProviders(e *event, authorizes []*event) bool {
	isIssuers := func(authorize *event) bool {
		address := authorize.item.Address
		return strings.HasPrefix(address, r.expected.Issuer) || strings.Contains(address, "/connect/authorize")
	}
	if e.kind != AuthorizeStep || isIssuers(e) || !strings.Contains(e.item.Address, "://") {
		return false
	}
	return slices.ContainsFunc(authorizes, func(other *event) bool {
		return isIssuers(other) && other.appID() != e.appID()
	})
}

// mainStep returns the index of the step that the user most likely came about.
func mainStep(events []*event, steps []Step) int {
	lastWhere := func(matches func(e *event) bool) int {
		for i, e := range slices.Backward(events) {
			if matches(e) {
				return i
			}
		}
		return -1
	}
	hasTokens := func(e *event) bool { return e.item.Kind == extract.TokenReply }
	isStillRefused := func(e *event) bool { return e.refused() && !e.isOvercome() }

	// An API call that fails after a failed sign-in or refresh is only its consequence.
	refusal := lastWhere(func(e *event) bool { return isStillRefused(e) && e.kind != APICallStep })
	if refusal > lastWhere(hasTokens) {
		return refusal
	}
	for _, i := range []int{
		lastWhere(isStillRefused),
		lastWhere((*event).refused),
		lastWhere((*event).failed),
		slices.IndexFunc(events, hasTokens),
		slices.IndexFunc(steps, Step.Failed),
		lastWhere(func(e *event) bool { return e.kind == CallbackStep }),
	} {
		if i >= 0 {
			return i
		}
	}
	return 0
}

// checksAcross returns what the other steps' comparisons found: every fault, and one of each kind that had none.
func checksAcross(events []*event, main *event) diagnose.Checks {
	var faults, passes diagnose.Checks
	for _, e := range events {
		if e == main {
			continue
		}
		for _, check := range e.checks {
			check.Message = fmt.Sprintf("step %d: %s", e.number, check.Message)
			if check.Status == diagnose.Pass {
				passes = append(passes, check)
			} else {
				faults = append(faults, check)
			}
		}
	}

	checks := faults
	for _, pass := range passes {
		if checks.Get(pass.ID).ID == "" && main.checks.Get(pass.ID).ID == "" {
			checks = append(checks, pass)
		}
	}
	return checks
}
