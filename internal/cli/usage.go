package cli

import (
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/redact"
	"planday-connect/internal/text"
)

// A misplaced argument may be a token, so no usage error repeats a long one.
const (
	maxCommandLength    = 15
	maxCobraErrorLength = 200
)

// maxTypoDistance is how many edits away a command may be, and still be suggested.
const maxTypoDistance = 2

// otherWords are what other tools call a command.
var otherWords = map[string][]string{
	"login":    {"auth", "authorize", "connect", "signin", "sign-in", "setup", "init", "import"},
	"revoke":   {"disconnect", "signout", "sign-out"},
	"profiles": {"list", "ls", "use", "switch", "remove", "rm"},
	"api":      {"get", "post", "call", "request", "curl"},
	"inspect":  {"decode", "explain", "jwt"},
	"doctor":   {"check", "diagnose"},
	"sandbox":  {"serve", "mock"},
}

// exactArgs is cobra.ExactArgs with an error in this program's voice.
func exactArgs(n int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		hint := "usage: " + cmd.UseLine()
		switch {
		case len(args) == n:
			return nil
		case len(args) < n:
			return diagnose.Usagef("%s needs an argument", cmd.Name()).WithHint(hint)
		case n > 0:
			return diagnose.Usagef("%s takes %s, not %d", cmd.Name(), text.Count(n, "argument"), len(args)).
				WithHint(hint)
		case isAffectedBy(cmd, "profile"):
			hint = "to name a saved connection, pass --profile NAME; for more, " + helpHint(cmd)
		}
		return diagnose.Usagef("%s takes no arguments", cmd.Name()).WithHint(hint)
	}
}

// checkOneOf refuses a word that is not among the choices. What names their kind, as in "a format".
func checkOneOf(word, what string, choices []string) error {
	if slices.Contains(choices, word) {
		return nil
	}
	return diagnose.Usagef("%s is not %s", text.Quote(word), what).
		WithHint("choose one of " + strings.Join(choices, ", "))
}

// rejectUnknownTopics makes help treat a near miss as a command line does. Cobra would show the first page instead.
func rejectUnknownTopics(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	help, _, _ := root.Find([]string{"help"}) // The line above has added it.
	help.Args = func(_ *cobra.Command, args []string) error {
		topic, rest, err := root.Find(args)
		if err != nil || !topic.HasSubCommands() {
			return err
		}
		return rejectUnknownCommand(topic, rest)
	}
}

// rejectUnknownCommand checks the arguments of a command that takes only subcommands.
func rejectUnknownCommand(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	name := args[0]
	if len(name) > maxCommandLength {
		return diagnose.Usagef("that is not a command").
			WithHint(helpHint(cmd) + "; to explain a token or an address, use `planday-connect inspect`")
	}

	hint := helpHint(cmd)
	if suggestion := suggestCommand(cmd, strings.ToLower(name)); suggestion != "" {
		hint = "did you mean `" + cmd.CommandPath() + " " + suggestion + "`?"
	}
	return diagnose.Usagef("%s is not a command", text.Quote(name)).WithHint(hint)
}

// suggestCommand also knows aliases, hidden commands and help topics, which cobra's own suggestions pass over.
func suggestCommand(parent *cobra.Command, typed string) string {
	if typed == "version" && parent.Version != "" {
		return "--version"
	}
	var names []string
	for _, cmd := range parent.Commands() {
		if slices.Contains(cmd.SuggestFor, typed) {
			return cmd.Name()
		}
		names = append(names, cmd.Name())
		names = append(names, cmd.Aliases...)
	}
	if nearest := text.Nearest(typed, names); nearest != "" {
		return nearest
	}
	if suggestions := parent.SuggestionsFor(typed); len(suggestions) > 0 {
		return suggestions[0]
	}
	return ""
}

// suggestFlag adds the nearest flag to the error about one that does not exist.
func suggestFlag(cmd *cobra.Command, err error) error {
	unknown, ok := errors.AsType[*pflag.NotExistError](err)
	if !ok || unknown.GetSpecifiedShortnames() != "" {
		return err
	}
	var names []string
	cmd.Flags().VisitAll(func(flag *pflag.Flag) { names = append(names, flag.Name) })
	nearest := text.Nearest(unknown.GetSpecifiedName(), names)
	if nearest == "" {
		return err
	}
	return diagnose.From(asUsageError(cmd, err)).WithHint("did you mean --" + nearest + "?")
}

// asUsageError makes an error from cobra's parser safe to show. Our own errors pass through.
func asUsageError(cmd *cobra.Command, err error) error {
	if _, ours := errors.AsType[*diagnose.Error](err); ours {
		return err
	}
	message := redact.RandomWords(redact.Text(err.Error())) // A token that starts with a dash is taken for a flag.
	message = text.Truncate(message, maxCobraErrorLength)
	return diagnose.Usagef("%s", text.Safe(message)).WithHint(helpHint(cmd))
}

func helpHint(cmd *cobra.Command) string {
	return "see `" + cmd.CommandPath() + " --help`"
}
