package cli

import (
	"cmp"
	"fmt"
	"os"
	"strings"
	"time"

	"planday-connect/internal/desktop"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
)

// print writes data to stdout. A failure becomes the command's: a script must not take half a token for a whole one.
func (a *app) print(data string) {
	if _, err := a.out.WriteString(data); err != nil && a.outErr == nil {
		a.outErr = fmt.Errorf("the output could not be written: %w", err)
	}
}

// say writes a line of anything else to stderr.
func (a *app) say(line string) { fmt.Fprintln(a.errOut, strings.TrimSuffix(line, "\n")) }

func (a *app) warn(message string) { a.say("warning: " + text.Safe(message)) }

// lines lays rows out as plain text. A file or a pipe gets UTF-8 whatever the locale.
func (a *app) lines(rows ...theme.Row) string {
	return theme.Plain(desktop.Facts{UTF8: !desktop.IsTerminal(a.out) || a.facts().UTF8}).Print(rows)
}

func (a *app) now() time.Time { return a.manager.Web.Now() }

func printJSON[T any](a *app, v T) error {
	doc, err := text.JSON(v)
	a.print(doc)
	return err
}

// finish writes the report and the error, if there is either, and returns the exit code.
func (a *app) finish(err error) int {
	if a.flags.report != "" && a.manager != nil {
		report := view.Report{Version: version(), Settings: a.settings, Checks: a.checks, Err: err, Trace: a.manager.Web.Trace, Now: a.now()}
		if writeErr := os.WriteFile(a.flags.report, []byte(report.String()), 0o600); writeErr != nil {
			a.outErr = fmt.Errorf("the report could not be written: %w", writeErr)
			if err != nil {
				a.warn(a.outErr.Error())
			}
		} else {
			a.say("A report without secrets is in " + text.Safe(a.flags.report))
		}
	}
	if err = cmp.Or(err, a.outErr); err == nil {
		return diagnose.ExitOK
	}
	d := diagnose.Explain(err)
	if d.Exit == diagnose.ExitCancelled {
		a.say("Cancelled.")
	} else {
		a.say("error: " + text.Safe(d.What))
	}
	for i, cause := range d.Causes {
		a.say("hint: " + []string{"likely, ", "or "}[min(i, 1)] + text.Safe(cause))
	}
	if d.Next != "" {
		a.say("hint: " + text.Safe(d.Next))
	}
	return d.Exit
}
