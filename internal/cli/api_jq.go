package cli

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"os"
	"strings"

	"github.com/itchyny/gojq"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/text"
)

const jqHint = "the filter is written as for jq, such as '.data[].name'; run the call without --jq to see its reply"

// compileFilter returns nil if there is no filter.
func compileFilter(filter string) (*gojq.Code, error) {
	if filter == "" {
		return nil, nil
	}
	var code *gojq.Code
	query, err := gojq.Parse(filter)
	if err == nil {
		code, err = gojq.Compile(query, gojq.WithEnvironLoader(os.Environ))
	}
	if err != nil {
		return nil, diagnose.Usagef("--jq is not a valid filter: %s", text.Safe(err.Error())).WithHint(jqHint)
	}
	return code, nil
}

// printFiltered prints each result of the filter on a line of its own, as gh does: a string as it is, null as
// nothing, and the rest as JSON.
func (c *apiCommand) printFiltered(ctx context.Context, body []byte) error {
	body = bytes.TrimSpace(bytes.TrimPrefix(body, []byte("\ufeff")))
	if len(body) == 0 { // Many writes are answered with nothing.
		return nil
	}
	decoder := json.NewDecoder(bytes.NewReader(body))
	decoder.UseNumber() // A float would lose the last digits of a 64-bit ID.
	var document any
	if !json.Valid(body) || decoder.Decode(&document) != nil {
		return diagnose.Newf(diagnose.Other, "the call succeeded, but its reply is not JSON, so --jq cannot filter it").
			WithHint(jqHint)
	}

	var lines strings.Builder
	defer func() { c.print(lines.String()) }()
	results := c.filter.RunWithContext(ctx, document)
	for {
		result, ok := results.Next()
		if !ok {
			return nil
		}
		switch result := result.(type) {
		case error:
			return c.filterError(result)
		case nil:
			lines.WriteString("\n")
		case string:
			lines.WriteString(c.formatText(result + "\n"))
		default:
			encoded, _ := gojq.Marshal(result) // It takes whatever a filter gives.
			lines.WriteString(c.formatBody(string(encoded) + "\n"))
		}
	}
}

// filterError says that the call worked, so that nobody repeats a write because of the filter.
func (c *apiCommand) filterError(err error) error {
	if halt, ok := errors.AsType[*gojq.HaltError](err); ok && halt.Value() == nil && halt.ExitCode() == 0 {
		return nil
	}
	if errors.Is(err, context.Canceled) {
		return err
	}
	reason := text.Safe(c.manager.Web.Trace.Secrets.Text(err.Error()))
	return diagnose.Newf(diagnose.Other, "the call succeeded, but --jq failed on its reply: %s", reason).
		WithHint(jqHint)
}
