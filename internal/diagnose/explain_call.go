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

func explainCall(d *Diagnosis, call CallFacts) {
	isKnown := call.Operation != ""
	isInvalid := call.Status == http.StatusBadRequest || call.Status == http.StatusConflict
	isUnknownMethod := call.Status == http.StatusMethodNotAllowed && !isKnown
	switch {
	case d.Kind == APIForbidden && isKnown:
		explainScopes(d, call)
	case d.Kind == APIForbidden:
		explainUnknownScope(d, call)
	case d.Kind == APINotFound && isKnown:
		explainMissingRecord(d, call)
	case d.Kind == APINotFound, isUnknownMethod:
		explainUnknownPath(d, call)
	case isInvalid:
		explainParameters(d, call)
	}
}

func explainScopes(d *Diagnosis, call CallFacts) {
	if len(call.Scopes) == 0 {
		d.Causes = []string{"the app lacks a scope, but no source names the one that " + call.Operation + " needs"}
		return
	}
	if len(call.Granted) == 0 {
		d.Causes = []string{needs(call.Scopes, "and the server did not say which scopes were granted")}
		return
	}

	isGranted := func(scope ScopeFacts) bool { return slices.Contains(call.Granted, scope.Name) }
	lacking := slices.DeleteFunc(slices.Clone(call.Scopes), isGranted)
	if len(lacking) == 0 {
		explainGrantedScopes(d, call.Scopes)
		return
	}

	d.Causes = []string{needs(lacking, "which this connection was not granted")}
	d.Next = "sign in again, and request and approve " + scopeNames(lacking) + " too; " +
		"an app that was created without a scope probably has to be replaced"
	var fields []string
	for _, scope := range lacking {
		if scope.Special != "" {
			fields = append(fields, scope.Special)
		}
	}
	if len(fields) == len(lacking) {
		d.Next = "leave " + joinWords(fields, "and") + " out of special=, or " + d.Next
	}
}

func explainGrantedScopes(d *Diagnosis, scopes []ScopeFacts) {
	granted := scopeNames(scopes) + " is granted"
	if len(scopes) > 1 {
		granted = scopeNames(scopes) + " are granted"
	}
	otherScope := "the call needs a different scope from the one that third parties report"
	if slices.ContainsFunc(scopes, func(scope ScopeFacts) bool { return scope.Guessed }) {
		otherScope = "the call needs a different scope, since the one listed for it is only a guess"
	}
	d.Causes = []string{granted + ", so the administrator who authorized may lack the permission", otherScope}
	d.Next = "check that administrator's access, and look the call up in Planday's reference"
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

func explainUnknownScope(d *Diagnosis, call CallFacts) {
	d.Causes = []string{"the app lacks a scope, but " + notInTable + ", so its scope is not known"}
	d.Next = "look the call up in Planday's reference; " + suggestCall(call)
}

func explainMissingRecord(d *Diagnosis, call CallFacts) {
	if len(call.Placeholders) == 0 {
		d.Causes = []string{
			call.Operation + " is a known call, so the query or the body names no such record",
			"this portal does not have that API, or the path has changed",
		}
		d.Next = "check any ID that was sent, and look the call up in Planday's reference"
		return
	}
	d.Causes = []string{
		"there is no such record: " + call.Operation + " is a known call",
		"the administrator who authorized cannot see it",
	}
	d.Next = "check the " + joinWords(call.Placeholders, "and") + " in the path"
}

func explainUnknownPath(d *Diagnosis, call CallFacts) {
	d.Causes = []string{"the path is wrong: " + notInTable}
	d.Next = suggestCall(call)
	if len(call.OtherMethods) > 0 {
		d.Causes = []string{"the method is wrong"}
		d.Next += "; -X picks the method"
	}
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

func explainParameters(d *Diagnosis, call CallFacts) {
	switch {
	case len(call.Missing) > 0:
		missing := joinWords(call.Missing, "and")
		d.Causes = []string{"the query lacks " + missing + ", which this call reportedly requires"}
		d.Next = "add " + strings.Join(call.Missing, "=...&") + "=... to the query"
	case call.ExceededLimit > 0:
		d.Causes = []string{fmt.Sprintf("the limit is above %d, reportedly this call's largest", call.ExceededLimit)}
		d.Next = "lower the limit, or leave it out and add --paginate"
	case len(call.Advised) > 0:
		d.Causes = slices.Insert(d.Causes, 0,
			"the query lacks "+joinWords(call.Advised, "and")+", which this call may require (a guess)")
	case call.RequiredUnknown:
		d.Causes = append(d.Causes, "a required parameter is missing; this call's parameters are not known")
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
