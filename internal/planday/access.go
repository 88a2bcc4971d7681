package planday

import "slices"

// Unlocks is the way back from a scope: the operations, and special fields, that need it.
func Unlocks(scope string) []Reason {
	var reasons []Reason
	for _, operation := range Operations() {
		if slices.Contains(operation.Scopes, scope) {
			reasons = append(reasons, Reason{Operation: operation, Basis: operation.Basis})
		}
		if slices.Contains(operation.PossibleScopes, scope) {
			reasons = append(reasons, Reason{Operation: operation, Basis: Inferred})
		}
		for _, field := range SpecialFields {
			if operation.TakesSpecial && field.Scope == scope {
				reasons = append(reasons, Reason{Operation: operation, Special: field.Name, Basis: Stated})
			}
		}
	}
	return reasons
}

// Access sorts the operations by what a token may do.
type Access struct {
	Unlocked []Operation
	Locked   []Operation // Their MissingScopes say why.
	Unknown  []Operation // No source names their scope, so only trying them tells.
}

// AccessWith returns what the granted scopes unlock, and what they do not.
func AccessWith(granted []string) Access {
	var access Access
	for _, operation := range Operations() {
		switch {
		case operation.Basis == Unknown:
			access.Unknown = append(access.Unknown, operation)
		case len(operation.MissingScopes(granted)) == 0:
			access.Unlocked = append(access.Unlocked, operation)
		default:
			access.Locked = append(access.Locked, operation)
		}
	}
	return access
}
