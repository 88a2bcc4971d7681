package cli

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/inspect"
	"planday-connect/internal/text"
	"planday-connect/internal/view"
)

// namesSeveralFiles reports whether the arguments are meant as files, and not as the words of one text or name.
func namesSeveralFiles(args []string) bool {
	_, err := os.Stat(text.Path(strings.Join(args, " ")))
	isOneName := err == nil
	isText := func(arg string) bool { return arg != "-" && !inspect.NamesFile(text.Path(arg)) }
	isPairWithFile := len(args) == 2 && slices.ContainsFunc(args, isInputFile)
	return len(args) > 1 && !isOneName && (isPairWithFile || !slices.ContainsFunc(args, isText))
}

// isInputFile leaves out folders, since a word of a text may well be the name of one.
func isInputFile(arg string) bool {
	info, err := os.Stat(text.Path(arg))
	return arg == "-" || (err == nil && !info.IsDir())
}

// compare prints what differs between two files, of which one may be standard input.
func (c *inspectCommand) compare(ctx context.Context, args []string) error {
	if len(args) > 2 {
		return diagnose.Usagef("inspect takes one file, or two to compare, not %d", len(args)).
			WithHint("compare them two at a time")
	}
	if c.verify {
		return diagnose.Usagef("--verify checks one input, and cannot be used to compare two").
			WithHint("leave it out, or verify each file alone")
	}

	for i, arg := range args {
		isToken := !inspect.NamesFile(text.Path(arg)) && redactFileName(arg) != arg
		if isToken {
			which := []string{"first", "second"}[i]
			return diagnose.Usagef("the %s argument is not a file, and only files are compared", which).
				WithHint("save it in a file, or give - in its place and pipe it in")
		}
	}

	names := inputNames(args)
	c.loadSettings(ctx)
	var reports []*inspect.Report
	for i, arg := range args {
		report, err := c.readFile(ctx, arg, names[i])
		if err != nil {
			return err
		}
		reports = append(reports, report)
	}

	comparison, err := inspect.Compare(reports[0], reports[1])
	if err != nil {
		return err
	}
	if c.flags.json {
		return printJSON(c.app, comparison)
	}
	c.printRows(view.ComparisonRows(comparison, names[0], names[1]))
	return nil
}

// readFile says which of the two inputs it could not understand.
func (c *inspectCommand) readFile(ctx context.Context, arg, name string) (*inspect.Report, error) {
	input, err := c.openInput(ctx, []string{arg}, true)
	if err != nil {
		return nil, err
	}
	defer input.Close()

	report, err := c.read(ctx, input)
	if err == nil || diagnose.Is(err, diagnose.Cancelled) {
		return report, err
	}
	failure := diagnose.From(err)
	failure.Message = text.Quote(name) + ": " + failure.Message
	return nil, failure
}

// inputNames leaves out the folders, unless only they tell the two files apart.
func inputNames(args []string) []string {
	var names []string
	for _, arg := range args {
		switch {
		case arg == "-":
			names = append(names, "stdin")
		case filepath.Base(args[0]) == filepath.Base(args[1]):
			names = append(names, redactFileName(arg))
		default:
			names = append(names, redactFileName(filepath.Base(arg)))
		}
	}
	return names
}
