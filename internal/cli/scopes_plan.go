package cli

import (
	"context"
	"fmt"

	"planday-connect/internal/calltext"
	"planday-connect/internal/desktop"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
	"planday-connect/internal/view"
)

const forHint = `write --for "GET /hr/v1.0/employees", or --for - to read one call a line from standard input`

// printPlan is scopes --for.
func (c *scopesCommand) printPlan(ctx context.Context) error {
	calls, unread, err := c.readCalls(ctx)
	if err != nil {
		return err
	}
	if len(calls) == 0 {
		return diagnose.Usagef("no call was found in what --for was given").WithHint(forHint)
	}

	plan := view.ScopePlan{Plan: planday.PlanScopes(calls...), Unread: unread}
	if reasons := plan.Reasons(); reasons != "" && !c.flags.json {
		c.printStderr(reasons)
	}
	for _, warning := range plan.Warnings() {
		c.warn(warning)
	}

	if c.flags.json {
		return printJSON(c.app, plan.Document())
	}
	c.print(plan.ScopeString() + "\n")
	return nil
}

// readCalls returns the calls of every --for, and names each place that holds none.
// A place is named by its number, since what is written there may be a secret.
func (c *scopesCommand) readCalls(ctx context.Context) (calls []planday.Call, unread []string, err error) {
	for i, value := range c.calls {
		input := text.Decode([]byte(value))
		if value == "-" {
			input, err = c.readStdin(ctx)
			if err != nil {
				return nil, nil, err
			}
		}

		found, unreadLines := calltext.Read(input)
		calls = append(calls, found...)
		if value == "-" {
			for _, line := range unreadLines {
				unread = append(unread, fmt.Sprintf("line %d", line))
			}
		} else if len(found) == 0 || len(unreadLines) > 0 {
			unread = append(unread, fmt.Sprintf("--for number %d", i+1))
		}
	}
	return calls, unread, nil
}

func (c *scopesCommand) readStdin(ctx context.Context) (string, error) {
	if desktop.IsTerminal(c.stdin.File) {
		c.printStderr("Enter one call a line, and then ctrl+d (on Windows, ctrl+z and enter).")
	}
	input, err := desktop.ReadContext(ctx, func() (string, error) { return text.Read(c.stdin.File) })
	if err != nil && ctx.Err() == nil {
		return "", diagnose.Usagef("standard input was not read: %s", text.Safe(err.Error())).
			WithHint("give it a text file of calls; of a long log, only the lines that call the API")
	}
	return input, err
}
