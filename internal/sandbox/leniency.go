package sandbox

import (
	"net/http"
	"net/url"
	"slices"
	"strings"

	"planday-connect/internal/planday"
)

// asServed stays as lenient as release 0.1.0 with the probes, since others' tests may rely on that. Each needs one
// scope and no parameter, and has paging in its reply.
func asServed(operation planday.Operation) planday.Operation {
	if operation.Method != http.MethodGet || operation.Probe == "" {
		return operation
	}

	operation.Scopes = operation.Scopes[len(operation.Scopes)-1:]
	if operation.Paging == planday.NotPaged {
		operation.Paging = planday.UnknownPaging
	}
	operation.Advised = slices.Concat(operation.Required, operation.Advised)
	operation.Required = nil
	return operation
}

// allows reports whether these scopes are enough. Where it is unclear which scope Planday wants, either is.
func allows(operation planday.Operation, granted []string) bool {
	hasAll := len(planday.Difference(operation.Scopes, granted)) == 0
	isGranted := func(scope string) bool { return slices.Contains(granted, scope) }
	return hasAll || slices.ContainsFunc(operation.PossibleScopes, isGranted)
}

// apiQuery takes ids[]=1 and ids[0]=1, which is how axios and PHP write a list, for ids=1.
func apiQuery(r *http.Request) url.Values {
	query := url.Values{}
	for name, values := range r.URL.Query() {
		name, _, _ = strings.Cut(name, "[")
		query[name] = append(query[name], values...)
	}
	return query
}
