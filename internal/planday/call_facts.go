package planday

import (
	"net/http"
	"slices"
	"strconv"

	"planday-connect/internal/diagnose"
)

// FactsAbout returns what the table knows about a call that failed.
func FactsAbout(call Call, status int) *diagnose.CallFacts {
	if call.Method == http.MethodHead {
		call.Method = http.MethodGet
	}

	facts := &diagnose.CallFacts{Status: status}
	operation, ok := call.Operation()
	if !ok {
		facts.OtherMethods = methodsFor(call)
		if nearest, ok := call.Nearest(); ok {
			facts.Nearest = nearest.String()
		}
		return facts
	}

	facts.Operation = operation.String()
	facts.Scopes = scopeFacts(call)
	facts.MayNeedOthers = len(operation.PossibleScopes) > 0
	facts.Placeholders = operation.Placeholders()
	facts.Missing = operation.MissingParams(call.Query)
	facts.Advised = missingParams(operation.Advised, call.Query)
	facts.RequiredUnknown = operation.RequiredUnknown
	if operation.MaxLimit > 0 && asksForMore(call, operation.MaxLimit) {
		facts.ExceededLimit = operation.MaxLimit
	}
	return facts
}

// methodsFor returns the methods that the call's path is known to take.
func methodsFor(call Call) []string {
	var methods []string
	for _, method := range httpMethods {
		call.Method = method
		if _, ok := call.Operation(); ok {
			methods = append(methods, method)
		}
	}
	return methods
}

func scopeFacts(call Call) []diagnose.ScopeFacts {
	var scopes []diagnose.ScopeFacts
	for _, need := range PlanScopes(call).Needs {
		reason := need.Reasons[0] // One call has one reason for each scope.
		scopes = append(scopes, diagnose.ScopeFacts{
			Name:    need.Scope,
			Special: reason.Special,
			Guessed: reason.Basis != Stated,
		})
	}
	return scopes
}

func asksForMore(call Call, maxLimit int) bool {
	return slices.ContainsFunc(QueryValues(call.Query, "limit"), func(limit string) bool {
		number, _ := strconv.Atoi(limit) // It is zero if that is no number.
		return number > maxLimit
	})
}
