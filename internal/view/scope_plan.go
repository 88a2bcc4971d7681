package view

import (
	"fmt"
	"strings"

	"planday-connect/internal/planday"
	"planday-connect/internal/text"
)

// maxUnreadShown keeps a log, most of whose lines are no calls, from burying the other warnings.
const maxUnreadShown = 10

// ScopePlan words the least scopes for some calls.
type ScopePlan struct {
	Plan   planday.Plan
	Unread []string // The places in the input that hold no call, such as "line 3".
}

// ScopeString returns the whole scope parameter of an authorize request.
func (p ScopePlan) ScopeString() string { return strings.Join(p.scopes(), " ") }

func (p ScopePlan) scopes() []string { return planday.WithRequired(p.Plan.Scopes()) }

// Reasons lists each scope, with the calls that need it and how sure that is.
func (p ScopePlan) Reasons() string {
	var out strings.Builder
	for _, need := range p.Plan.Needs {
		out.WriteString(need.Scope + "\n")
		for _, reason := range need.Reasons {
			fmt.Fprintf(&out, "  %s%s\n", reason, BasisNote(reason.Basis))
		}
	}
	if out.Len() > 0 {
		out.WriteString(BasisFootnote + "\n")
	}
	return out.String()
}

// Warnings names whatever the plan leaves out, and a scope string that may be too long.
func (p ScopePlan) Warnings() []string {
	var warnings []string
	for _, call := range p.Plan.UnknownCalls {
		warnings = append(warnings, unknownCallWarning(call))
	}
	for _, operation := range p.Plan.UnknownScopes {
		warnings = append(warnings, unknownScopeWarning(operation))
	}
	for _, operation := range p.Plan.IgnoredSpecial {
		warnings = append(warnings, ignoredSpecialWarning(operation))
	}
	if len(p.Unread) > 0 {
		warnings = append(warnings, unreadWarning(p.Unread))
	}
	return append(warnings, planday.ScopeWarnings(p.scopes())...)
}

func unknownCallWarning(call planday.Call) string {
	message := text.Quote(call.String()) + " is an unknown call, so no scope is planned for it"
	nearest, ok := call.Nearest()
	if !ok {
		return message
	}
	return message + "; the nearest is " + nearest.String() + ", " + describeNearestScopes(nearest)
}

func describeNearestScopes(operation planday.Operation) string {
	if operation.Basis == planday.Unknown {
		return "whose scope is not known"
	}
	return "with " + describeScopes(operation)
}

func unknownScopeWarning(operation planday.Operation) string {
	if operation.Path == planday.PortalPath {
		return "no source names a scope for " + operation.String() + ", and it probably needs none"
	}
	return "the scope of " + operation.String() + " is not known, so none is planned for it"
}

func ignoredSpecialWarning(operation planday.Operation) string {
	if !operation.TakesSpecial {
		return operation.String() + " is not known to take special=, so no scope is planned for that"
	}
	var names []string
	for _, field := range planday.SpecialFields {
		names = append(names, field.Name)
	}
	return operation.String() + " asks for an unknown special field; the known ones are " + strings.Join(names, ", ")
}

func unreadWarning(places []string) string {
	shown := places[:min(len(places), maxUnreadShown)]
	message := "no call was found in " + strings.Join(shown, ", ")
	if len(places) > len(shown) {
		message += fmt.Sprintf(" and %d more", len(places)-len(shown))
	}
	return message
}

// ScopePlanDocument is a plan as JSON.
type ScopePlanDocument struct {
	Scope    string           `json:"scope"`
	Scopes   []string         `json:"scopes"`
	Reasons  []reasonDocument `json:"reasons"`
	Unknown  []callDocument   `json:"unknown"`
	Warnings []string         `json:"warnings"`
}

type reasonDocument struct {
	Scope   string        `json:"scope"`
	Method  string        `json:"method"`
	Path    string        `json:"path"`
	Special string        `json:"special,omitzero"`
	Basis   planday.Basis `json:"basis"`
}

type callDocument struct {
	Call    string `json:"call"`
	Nearest string `json:"nearest,omitzero"`
}

// Document returns the plan as JSON. No list in it is null.
func (p ScopePlan) Document() ScopePlanDocument {
	return ScopePlanDocument{
		Scope:    p.ScopeString(),
		Scopes:   p.scopes(),
		Reasons:  reasonDocuments(p.Plan.Needs),
		Unknown:  callDocuments(p.Plan.UnknownCalls),
		Warnings: listOrEmpty(p.Warnings()),
	}
}

func reasonDocuments(needs []planday.Need) []reasonDocument {
	documents := []reasonDocument{}
	for _, need := range needs {
		for _, reason := range need.Reasons {
			documents = append(documents, reasonDocument{
				Scope:   need.Scope,
				Method:  reason.Operation.Method,
				Path:    reason.Operation.Path,
				Special: reason.Special,
				Basis:   reason.Basis,
			})
		}
	}
	return documents
}

func callDocuments(calls []planday.Call) []callDocument {
	documents := make([]callDocument, len(calls))
	for i, call := range calls {
		documents[i].Call = call.String()
		if nearest, ok := call.Nearest(); ok {
			documents[i].Nearest = nearest.String()
		}
	}
	return documents
}
