package planday

import (
	"net/url"
	"slices"
	"strings"
)

// Operation is one method and path of the API. What is known of it is second-hand, and a path
// that has no Operation may still exist, so nothing may be refused because of it.
type Operation struct {
	Method      string
	Path        string // A template, such as /hr/v1.0/employees/{employeeId}.
	API         string
	Description string

	Scopes         []string // It needs them all.
	Basis          Basis    // How sure Scopes is.
	PossibleScopes []string // No source lists these, but their names say that it may need them.

	Required        []string // Query parameters.
	RequiredUnknown bool     // It may require parameters that no source names.
	Advised         []string // Query parameters that no source requires, but that a call should carry.
	Filters         []string // Optional query parameters that choose what is returned. There may be others.
	RequiredBody    []string // Fields of the JSON body. There may be others.
	TakesSpecial    bool     // It returns the SpecialFields that are asked for.

	Paging   Paging
	MaxLimit int // The largest limit, or 0 if none is known.
	Envelope Envelope
	Personal bool // It reads what is, or may be, data about people.

	// Probe, if it is set, is the harmless call of this operation that tries the last of its Scopes.
	// In it, {day} stands for today's date.
	Probe string
}

// Basis says how sure it is that an operation needs a scope.
type Basis string

// The bases, the surest first.
const (
	Stated   Basis = "stated"   // In third parties' copies of Planday's reference.
	Inferred Basis = "inferred" // From names, or from what public clients do.
	Unknown  Basis = "unknown"
)

// Label words the basis for people. Even the surest is only reported.
func (b Basis) Label() string {
	switch b {
	case Stated:
		return "reported"
	case Inferred:
		return "a guess"
	default:
		return "not known"
	}
}

// Paging says how an operation divides a long list.
type Paging string

// The kinds of paging.
const (
	NotPaged      Paging = "none"
	OffsetPaging  Paging = "offset"     // By offset and limit.
	TotalOnly     Paging = "total-only" // One page, whose paging holds just the total.
	UnknownPaging Paging = "unknown"
)

// Envelope is the outer shape of a successful reply.
type Envelope string

// The envelopes.
const (
	DataList    Envelope = "data-list"   // {"data":[...]}
	DataObject  Envelope = "data-object" // {"data":{...}}
	BareList    Envelope = "list"
	BareObject  Envelope = "object"
	NoBody      Envelope = "empty"
	OtherBody   Envelope = "other"
	UnknownBody Envelope = "unknown"
)

// Operations returns every known operation, grouped by API. They come from operations.tsv.
func Operations() []Operation { return slices.Clone(operationTable()) }

// String returns the method and the path template.
func (o Operation) String() string { return o.Method + " " + o.Path }

// PlannedScopes returns the scopes to ask for. The possible ones are among them,
// because a scope cannot be added to an app later.
func (o Operation) PlannedScopes() []string {
	return slices.Concat(o.Scopes, o.PossibleScopes)
}

// MissingScopes returns the planned scopes that were not granted.
func (o Operation) MissingScopes(granted []string) []string {
	return Difference(o.PlannedScopes(), granted)
}

// Placeholders returns the names between braces in the path, in order.
func (o Operation) Placeholders() []string {
	var names []string
	for _, segment := range pathSegments(o.Path) {
		if isPlaceholder(segment) {
			names = append(names, strings.Trim(segment, "{}"))
		}
	}
	return names
}

// MissingParams returns the required parameters that have no value in query.
func (o Operation) MissingParams(query url.Values) []string {
	return missingParams(o.Required, query)
}

func missingParams(names []string, query url.Values) []string {
	var missing []string
	for _, name := range names {
		if strings.Join(QueryValues(query, name), "") == "" {
			missing = append(missing, name)
		}
	}
	return missing
}

// QueryValues returns the values of a parameter, whatever the letter case of its name.
func QueryValues(query url.Values, name string) []string {
	var values []string
	for key, keyValues := range query {
		if strings.EqualFold(key, name) {
			values = append(values, keyValues...)
		}
	}
	return values
}
