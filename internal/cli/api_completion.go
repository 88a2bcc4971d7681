package cli

import (
	"net/http"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"planday-connect/internal/planday"
)

// completePath offers the known paths for the method that the flags choose.
func (c *apiCommand) completePath(
	_ *cobra.Command, args []string, typed string,
) ([]cobra.Completion, cobra.ShellCompDirective) {
	directive := cobra.ShellCompDirectiveNoFileComp
	if len(args) > 0 {
		return nil, directive
	}
	method := c.requestMethod()
	if method == http.MethodHead {
		method = http.MethodGet
	}

	var paths []string
	var choices []cobra.Completion
	for _, operation := range planday.Operations() {
		path, isWhole := completeTemplate(operation.Path, typed)
		if operation.Method != method || path == "" || slices.Contains(paths, path) {
			continue
		}
		paths = append(paths, path)
		if isWhole {
			choices = append(choices, cobra.CompletionWithDesc(path, operation.Description))
		} else {
			choices = append(choices, cobra.CompletionWithDesc(path, operation.Path))
			directive |= cobra.ShellCompDirectiveNoSpace
		}
	}
	return choices, directive
}

// completeTemplate continues typed along a path template, up to the next ID that the user must supply.
// It returns "" if typed is no start of that path. What was typed keeps its spelling, or a shell would drop the choice.
func completeTemplate(template, typed string) (path string, isWhole bool) {
	segments := strings.Split(strings.TrimPrefix(template, "/"), "/")
	given := strings.Split(strings.TrimPrefix(typed, "/"), "/")
	last := len(given) - 1
	if last >= len(segments) || !slices.EqualFunc(segments[:last], given[:last], fitsSegment) {
		return "", false
	}

	rest := strings.Join(segments[last:], "/")
	begun := given[last]
	switch {
	case strings.HasPrefix(rest, "{"):
		return "", false // Nothing says when an ID is whole.
	case len(begun) > len(rest) || !strings.EqualFold(rest[:len(begun)], begun):
		return "", false
	}
	literal, _, hasPlaceholder := strings.Cut(rest[len(begun):], "{")
	return typed + literal, !hasPlaceholder
}

func fitsSegment(template, segment string) bool {
	switch {
	case strings.HasSuffix(template, "Name}"):
		return segment != ""
	case strings.HasPrefix(template, "{"):
		return strings.ContainsAny(segment, "0123456789$")
	default:
		return strings.EqualFold(template, segment) || strings.EqualFold(template, segment+".0")
	}
}
