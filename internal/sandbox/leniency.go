package sandbox

import (
	"net/http"
	"slices"

	"planday-connect/internal/planday"
)

// servedOperation is an operation as the sandbox serves it.
type servedOperation struct {
	planday.Operation
	capsLimit bool // Too high a limit is lowered, and not refused.
}

// asServed stays as lenient as release 0.1.0 with the GETs that it served, since others' tests may rely on that.
// They are the probes, the employees and the shifts. Each needs one scope, and caps its limit.
func asServed(operation planday.Operation) servedOperation {
	isMainList := operation.Path == "/hr/v1.0/employees" || operation.Path == "/scheduling/v1.0/shifts"
	if operation.Method != http.MethodGet || (operation.Probe == "" && !isMainList) {
		return servedOperation{Operation: operation}
	}

	operation.Scopes = operation.Scopes[len(operation.Scopes)-1:]
	operation.Paging = planday.OffsetPaging

	// The punch clock needs no dates. The shifts do, because the samples have no first or last day.
	operation.Filters = slices.Concat(operation.Required, operation.Filters)
	operation.Required, operation.Advised = operation.Advised, nil
	return servedOperation{Operation: operation, capsLimit: true}
}

// allows reports whether these scopes are enough. Where it is unclear which scope Planday wants, either is.
func (o servedOperation) allows(granted []string) bool {
	hasAll := len(planday.Difference(o.Scopes, granted)) == 0
	isGranted := func(scope string) bool { return slices.Contains(granted, scope) }
	return hasAll || slices.ContainsFunc(o.PossibleScopes, isGranted)
}
