package diagnose

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
)

// CallFacts are what the table of operations knows about a call that the API turned down.
// They hold names from that table, and nothing that the user wrote.
type CallFacts struct {
	Status    int
	Operation string   // The method and path template, or empty if the call is not in the table.
	Granted   []string // The connection's scopes. With none they are unknown: a token's reply need not list them.

	// For a call that is in the table.
	Scopes          []ScopeFacts
	MayNeedOthers   bool     // Other scopes may take the place of those, so a lacking one proves nothing.
	Placeholders    []string // The names of the IDs in its path.
	Missing         []string // Required parameters that it lacks.
	Advised         []string // Parameters that it lacks, and that may be required.
	RequiredUnknown bool     // It may require parameters that the table does not name.
	ExceededLimit   int      // The largest known limit, if the call asked for more.

	// For one that is not.
	OtherMethods []string // Those that its path is known to take.
	Nearest      string   // The operation that is most like it, if any is.
}

// ScopeFacts name a scope that a call needs.
type ScopeFacts struct {
	Name    string
	Special string // The special field that needs it, if the operation itself does not.
	Guessed bool   // Otherwise it is reported by third parties.
}

const (
	notInTable     = "the call is not among the known operations"
	listOperations = "`planday-connect operations` lists the known calls"
)

func judgeCall(kind Kind, call CallFacts) verdict {
	isKnown := call.Operation != ""
	isInvalid := call.Status == http.StatusBadRequest || call.Status == http.StatusConflict
	isUnknownMethod := call.Status == http.StatusMethodNotAllowed && !isKnown
	switch {
	case kind == APIForbidden && isKnown:
		return judgeScopes(call)
	case kind == APIForbidden:
		return suspectsOnly("look the call up in Planday's reference; "+suggestCall(call),
			"the app lacks a scope, but "+notInTable+", so its scope is not known")
	case kind == APINotFound && isKnown:
		return judgeMissingRecord(call)
	case kind == APINotFound, isUnknownMethod:
		return judgeUnknownPath(call)
	case isInvalid:
		return judgeParameters(call)
	default:
		return verdict{}
	}
}

func judgeScopes(call CallFacts) verdict {
	if len(call.Scopes) == 0 {
		return suspectsOnly("", "the app lacks a scope, but no source names the one that "+call.Operation+" needs")
	}
	if len(call.Granted) == 0 {
		return suspectsOnly("", needs(call.Scopes, "and it is not known which scopes were granted"))
	}

	isGranted := func(scope ScopeFacts) bool { return slices.Contains(call.Granted, scope.Name) }
	lacking := slices.DeleteFunc(slices.Clone(call.Scopes), isGranted)
	if len(lacking) == 0 {
		return judgeGrantedScopes(call.Scopes)
	}

	next := "sign in again, and request and approve " + scopeNames(lacking) + " too; " +
		"an app that was created without a scope probably has to be replaced"
	var fields []string
	for _, scope := range lacking {
		if scope.Special != "" {
			fields = append(fields, scope.Special)
		}
	}
	if len(fields) == len(lacking) {
		next = "leave " + joinWords(fields, "and") + " out of special=, or " + next
	}
	cause := needs(lacking, "which this connection was not granted")
	isStated := func(scope ScopeFacts) bool { return !scope.Guessed }
	if slices.ContainsFunc(lacking, isStated) && !call.MayNeedOthers {
		return verdict{proven: cause, next: next}
	}
	return suspectsOnly(next, cause)
}

func judgeGrantedScopes(scopes []ScopeFacts) verdict {
	granted := scopeNames(scopes) + " is granted"
	if len(scopes) > 1 {
		granted = scopeNames(scopes) + " are granted"
	}
	otherScope := "the call needs a different scope from the one that third parties report"
	if slices.ContainsFunc(scopes, func(scope ScopeFacts) bool { return scope.Guessed }) {
		otherScope = "the call needs a different scope, since the one listed for it is only a guess"
	}
	return suspectsOnly("check that administrator's access, and look the call up in Planday's reference",
		granted+", so the administrator who authorized may lack the permission", otherScope)
}

// needs says which scopes a call needs, with a remark on them, and how sure that is.
func needs(scopes []ScopeFacts, remark string) string {
	var phrases, guesses []string
	for _, scope := range scopes {
		phrase := scope.Name
		if scope.Special != "" {
			phrase += " for special=" + scope.Special
		}
		phrases = append(phrases, phrase)
		if scope.Guessed {
			guesses = append(guesses, scope.Name)
		}
	}

	basis := "according to copies of Planday's reference"
	if len(guesses) > 0 {
		basis = "the need for " + joinWords(guesses, "and") + " is a guess"
	}
	return "this call needs " + joinWords(phrases, "and") + " (" + basis + "), " + remark
}

func scopeNames(scopes []ScopeFacts) string {
	var names []string
	for _, scope := range scopes {
		names = append(names, scope.Name)
	}
	return joinWords(names, "and")
}

func judgeMissingRecord(call CallFacts) verdict {
	if len(call.Placeholders) == 0 {
		return suspectsOnly("check any ID that was sent, and look the call up in Planday's reference",
			call.Operation+" is a known call, so the query or the body names no such record",
			"this portal does not have that API, or the path has changed")
	}
	return suspectsOnly("check the "+joinWords(call.Placeholders, "and")+" in the path",
		"there is no such record: "+call.Operation+" is a known call",
		"the administrator who authorized cannot see it")
}

func judgeUnknownPath(call CallFacts) verdict {
	if len(call.OtherMethods) > 0 {
		return suspectsOnly(suggestCall(call)+"; -X picks the method", "the method is wrong")
	}
	return suspectsOnly(suggestCall(call), "the path is wrong: "+notInTable)
}

func suggestCall(call CallFacts) string {
	switch {
	case len(call.OtherMethods) > 0:
		return "this path is known to take " + joinWords(call.OtherMethods, "or")
	case call.Nearest != "":
		return "the nearest known call is " + call.Nearest
	default:
		return listOperations
	}
}

func judgeParameters(call CallFacts) verdict {
	switch {
	case len(call.Missing) > 0:
		return suspectsOnly("add "+strings.Join(call.Missing, "=...&")+"=... to the query",
			"the query lacks "+joinWords(call.Missing, "and")+", which this call reportedly requires")
	case call.ExceededLimit > 0:
		return suspectsOnly("lower the limit, or leave it out and add --paginate",
			fmt.Sprintf("the limit is above %d, reportedly this call's largest", call.ExceededLimit))
	case len(call.Advised) > 0:
		advised := joinWords(call.Advised, "and")
		return verdict{likely: []string{"the query lacks " + advised + ", which this call may require (a guess)"}}
	case call.RequiredUnknown:
		return verdict{unlikely: []string{"a required parameter is missing; this call's parameters are not known"}}
	default:
		return verdict{}
	}
}

// joinWords writes "a, b and c".
func joinWords(words []string, conjunction string) string {
	last := len(words) - 1
	if last < 1 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:last], ", ") + " " + conjunction + " " + words[last]
}
