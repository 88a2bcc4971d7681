package cli

import (
	"net/http"
	"regexp"
	"slices"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
)

// slip is something that a shell, or a habit from another tool, did to an argument.
// It never repeats a value, which may be a secret.
type slip struct{ cause, remedy string }

// variableName is $NAME, or cmd.exe's %NAME% unless that starts like an escape such as %C3.
const variableName = `\$\{?[A-Za-z_]\w*\}?|%[A-Fa-f]?[G-Zg-z_]\w*%`

// findSlip looks for one that would account for a call that was turned down.
func (c *apiCommand) findSlip(failure *diagnose.Error, method, path string) (slip, bool) {
	if failure.Call != nil && c.meantAQuery(path) {
		return slip{"-f and -F made this call a POST", "to send the fields as a query, add -X GET"}, true
	}
	isRefusal := failure.Kind == diagnose.APIRejected || failure.Kind == diagnose.APINotFound
	if !isRefusal && failure.Kind != diagnose.NotAnAPIPath {
		return slip{}, false
	}
	if found, ok := slipInPath(path); ok {
		return found, true
	}
	if failure.Kind != diagnose.APIRejected {
		return slip{}, false
	}

	// If the reply names some of the fields, the others are not at fault.
	isUnnamed := func(f field) bool { return !containsWord(failure.Excerpt, f.baseName()) }
	suspects := slices.DeleteFunc(slices.Clone(c.fields), isUnnamed)
	if len(suspects) == 0 {
		suspects = c.fields
	}
	inQuery := isRead(method) || c.input != ""
	for _, f := range suspects {
		if found, ok := f.slip(inQuery, failure.Excerpt); ok {
			return found, true
		}
	}
	return slip{}, false
}

// meantAQuery reports whether the fields that made a POST are all filters of that path's GET.
func (c *apiCommand) meantAQuery(path string) bool {
	if c.method != "" || c.input != "" || len(c.fields) == 0 {
		return false
	}
	get, _ := planday.NewCall(http.MethodGet, path).Operation() // An unknown one has no filters of its own.
	filters := slices.Concat(get.Filters, get.Required, get.Advised, []string{"limit", "offset", "special"})
	for _, f := range c.fields {
		if !slices.ContainsFunc(filters, func(filter string) bool { return strings.EqualFold(filter, f.name) }) {
			return false
		}
	}
	return true
}

func slipInPath(target string) (slip, bool) {
	path, _, _ := strings.Cut(target, "?")
	switch {
	case matches(`^[A-Za-z]:[/\\]`, path):
		return slip{"Git Bash turned the path into a file's name", "leave out the slash at its start"}, true
	case strings.HasPrefix(path, "'"):
		return slip{"the quotes were sent as a part of the path, as in cmd.exe", "use double quotes"}, true
	case matches(variableName, path):
		return slip{"a variable's name was sent in the path, and not its value", "put it in double quotes"}, true
	case matches(`\{\w+\}|/:\w+`, path):
		return slip{"the path still has a placeholder", "put the record's ID in its place"}, true
	case matches(`[^:]//`, path):
		return slip{"a part of the path is empty, as when a shell variable is not set", "fill in that part"}, true
	default:
		return slip{}, false
	}
}

func (f field) baseName() string {
	name, _, _ := strings.Cut(f.name, "[")
	return regexp.QuoteMeta(strings.TrimSuffix(name, ":"))
}

// slip blames a number in a string only if the reply wants another type, since many strings hold one.
func (f field) slip(inQuery bool, reply string) (slip, bool) {
	wantsOtherType := containsWord(reply, "convert|converted|integer|type")
	isSingle := !strings.Contains(f.name, "[")
	wantsList := isSingle && containsWord(reply, f.baseName()) && containsWord(reply, "list|array")
	name := text.Safe(f.name)
	sentAsText := name + " was sent as text"
	asList := "write -F '" + name + "[]=1' once for each item"
	isList := matches(`^\[.+\]$`, f.value) || (wantsOtherType && matches(`^\d+(,\d+)+$`, f.value))
	isLiteral := matches(`^(true|false|null|\[\])$`, f.value) || (wantsOtherType && matches(`^-?[1-9]\d*$`, f.value))
	switch {
	case strings.HasSuffix(f.name, ":"), strings.HasPrefix(f.value, "="):
		return slip{name + " is written with := or ==, as for HTTPie", "write -F NAME=VALUE"}, true
	case matches(`^'.*'$`, f.value), strings.HasPrefix(f.name, "'"):
		return slip{name + " was sent with its single quotes, as in cmd.exe", "use double quotes"}, true
	case matches(`^(`+variableName+`)$`, f.value):
		return slip{name + " holds a variable's name, and not its value", "put it in double quotes"}, true
	case f.hasValue && f.value == "":
		return slip{name + " was sent empty, as when a shell variable is not set", "give it a value"}, true
	case !f.isTyped && strings.HasPrefix(f.value, "@"):
		return slip{sentAsText + ", since -f reads no file", "use -F to send the file's text"}, true
	case inQuery && (isList || strings.HasSuffix(f.name, "[]")):
		return slip{name + " was sent with its brackets", "in a query, join a list with commas, as in 1,2"}, true
	case inQuery:
		return slip{}, false
	case isList:
		return slip{sentAsText + ", not as a list", asList}, true
	case wantsList:
		return slip{name + " was sent as one value, not as a list", asList}, true
	case matches(`^\{.*\}$`, f.value):
		return slip{sentAsText + ", not as an object", "write -F '" + name + "[inner]=value', or use --input"}, true
	case f.isTyped && matches(`^-?\d+\.\d+$`, f.value):
		return slip{sentAsText + ", as any number with decimals is", "send the body with --input"}, true
	case f.isTyped && matches(`^(True|False|None)$`, f.value):
		return slip{sentAsText, "write true, false or null, in lower case"}, true
	case !f.isTyped && isLiteral:
		return slip{sentAsText + ", as everything is with -f", "use -F for a number, true, false or null"}, true
	default:
		return slip{}, false
	}
}

// matches compiles its pattern each time, since only a failed call comes here.
func matches(pattern, s string) bool { return regexp.MustCompile(pattern).MatchString(s) }

func containsWord(s, pattern string) bool {
	found, _ := regexp.MatchString(`(?i)\b(`+pattern+`)\b`, s) // A name that is not UTF-8 is in no reply.
	return found
}
