package cli

import (
	"fmt"
	"strings"

	"planday-connect/internal/desktop"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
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

// printRequest shows one request and its reply, for --verbose.
func (a *app) printRequest(entry httpclient.Entry) {
	trace := a.manager.Web.Trace
	exchange := trace.Format(entry, a.flags.showSecrets)
	curl := trace.Curl(entry, a.flags.showSecrets)
	a.printStderr(exchange + "$ " + curl + "\n\n")
}

// formatRows lays rows out as plain text. A file or a pipe gets UTF-8 whatever the locale.
func (a *app) formatRows(rows []theme.Row) string {
	useUTF8 := !desktop.IsTerminal(a.stdout) || a.facts().UTF8
	return theme.Plain(desktop.Facts{UTF8: useUTF8}).Print(rows)
}
