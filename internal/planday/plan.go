package planday

import (
	"fmt"
	"slices"
)

// Plan is the least that an app must be allowed in order to make some calls.
type Plan struct {
	Needs []Need // In the order of the catalogue.

	// What the plan could not take into account, each once.
	UnknownCalls   []Call      // They are not in the table.
	UnknownScopes  []Operation // They are, but no source names their scope.
	IgnoredSpecial []Operation // They were asked for a special field that they are not known to have.
}

// Need is a scope and why it is in a plan.
type Need struct {
	Scope   string
	Reasons []Reason
}

// Reason is an operation that needs a scope.
type Reason struct {
	Operation Operation
	Special   string // The special field that needs the scope, if it is not the operation itself.
	Basis     Basis
}

// String returns the operation, with the special field if there is one.
func (r Reason) String() string {
	if r.Special == "" {
		return r.Operation.String()
	}
	return r.Operation.String() + "?special=" + r.Special
}

// PlanScopes works out the least scopes for calls.
func PlanScopes(calls ...Call) Plan {
	var plan Plan
	seenUnknown := map[string]bool{}
	for _, call := range calls {
		if operation, ok := call.Operation(); ok {
			plan.addOperation(operation)
			plan.addSpecialFields(operation, call)
		} else if name := call.String(); !seenUnknown[name] {
			seenUnknown[name] = true
			plan.UnknownCalls = append(plan.UnknownCalls, call)
		}
	}

	order := ScopeNames()
	slices.SortFunc(plan.Needs, func(a, b Need) int {
		return slices.Index(order, a.Scope) - slices.Index(order, b.Scope)
	})
	return plan
}

// Scopes returns the plan's API scopes. WithRequired makes a request of them.
func (p Plan) Scopes() []string {
	scopes := make([]string, len(p.Needs))
	for i, need := range p.Needs {
		scopes[i] = need.Scope
	}
	return scopes
}

func (p *Plan) addOperation(operation Operation) {
	for _, scope := range operation.Scopes {
		p.addReason(scope, Reason{Operation: operation, Basis: operation.Basis})
	}
	for _, scope := range operation.PossibleScopes {
		p.addReason(scope, Reason{Operation: operation, Basis: Inferred})
	}
	if operation.Basis == Unknown {
		p.UnknownScopes = appendOnce(p.UnknownScopes, operation)
	}
}

func (p *Plan) addSpecialFields(operation Operation, call Call) {
	fields, isIgnored := AskedSpecialFields(call.Query)
	for _, field := range fields {
		if operation.TakesSpecial {
			p.addReason(field.Scope, Reason{Operation: operation, Special: field.Name, Basis: Stated})
		} else {
			isIgnored = true
		}
	}
	if isIgnored {
		p.IgnoredSpecial = appendOnce(p.IgnoredSpecial, operation)
	}
}

func (p *Plan) addReason(scope string, reason Reason) {
	for i, need := range p.Needs {
		if need.Scope == scope {
			p.Needs[i].Reasons = appendOnce(need.Reasons, reason)
			return
		}
	}
	p.Needs = append(p.Needs, Need{Scope: scope, Reasons: []Reason{reason}})
}

func appendOnce[T fmt.Stringer](list []T, item T) []T {
	if slices.ContainsFunc(list, func(other T) bool { return other.String() == item.String() }) {
		return list
	}
	return append(list, item)
}
