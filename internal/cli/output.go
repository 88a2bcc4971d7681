package cli

import (
	"fmt"
	"strings"
	"text/tabwriter"

	"planday-connect/internal/desktop"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
)

// These are labels, so that any cause can follow them as a sentence of its own.
const (
	likelyCauseLabel = "likely cause: "
	otherCauseLabel  = "other possible cause: "
)

// print writes data to stdout. A failed write fails the command, so that a script never uses half a token.
func (a *app) print(data string) {
	_, err := a.stdout.WriteString(data)
	if err != nil && a.outputErr == nil {
		a.outputErr = fmt.Errorf("the output could not be written: %w", err)
	}
}

func (a *app) printRows(rows []theme.Row) { a.print(a.formatRows(rows)) }

// printJSON is a function because a method cannot have a type parameter.
func printJSON[T any](a *app, value T) error {
	doc, err := text.JSON(value)
	if err != nil {
		return err
	}
	a.print(doc)
	return nil
}

// printStderr writes a line for the person, as opposed to data for a script.
func (a *app) printStderr(line string) {
	fmt.Fprintln(a.stderr, strings.TrimSuffix(line, "\n"))
}

func (a *app) warn(message string) { a.printStderr("warning: " + text.Safe(message)) }

// warnOf reports a failure that did not stop the command, with what to do about it.
func (a *app) warnOf(problem error) { a.warnOfCheck(diagnose.CheckOf("", diagnose.Warn, problem)) }

// warnOfCheck writes a warning line, and then hint lines as an error has them.
func (a *app) warnOfCheck(check diagnose.Check) {
	a.warn(check.Message)
	cause, next := check.Advice()
	a.printHint(likelyCauseLabel, cause)
	a.printHint("", next)
}

// printDiagnosis writes one error line, and then a hint line for each cause and for the next step.
func (a *app) printDiagnosis(diagnosis *diagnose.Diagnosis) {
	if diagnosis.Exit == diagnose.ExitCancelled {
		a.printStderr("Cancelled.")
	} else {
		a.printStderr("error: " + text.Safe(diagnosis.What))
	}

	label := likelyCauseLabel
	for _, cause := range diagnosis.Causes {
		a.printHint(label, cause)
		label = otherCauseLabel
	}
	a.printHint("", diagnosis.Next)
}

func (a *app) printHint(label, hint string) {
	if hint != "" {
		a.printStderr("hint: " + label + text.Safe(hint))
	}
}

// printRequest shows one request and its reply, for --verbose.
func (a *app) printRequest(entry httpclient.Entry) {
	trace := a.manager.Web.Trace
	exchange := trace.Format(entry, a.flags.showSecrets)
	if !entry.Request.Step.IsBrowsers() {
		exchange += "$ " + trace.Curl(entry, a.flags.showSecrets) + "\n"
	}
	a.printStderr(exchange + "\n")
}

// formatRows lays rows out as plain text. A file or a pipe gets UTF-8 whatever the locale.
func (a *app) formatRows(rows []theme.Row) string {
	useUTF8 := !desktop.IsTerminal(a.stdout) || a.facts().UTF8
	return theme.Plain(desktop.Facts{UTF8: useUTF8}).Print(rows)
}

// formatTable aligns the columns of lines whose cells are separated by tabs.
func formatTable(lines []string) string {
	const padding = 2
	var table strings.Builder
	columns := tabwriter.NewWriter(&table, 0, 0, padding, ' ', 0)
	fmt.Fprintln(columns, strings.Join(lines, "\n"))
	_ = columns.Flush() // A strings.Builder takes every write.
	return table.String()
}
