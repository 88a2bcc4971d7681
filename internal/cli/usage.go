package cli

import (
	"errors"

	"github.com/spf13/cobra"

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

// exactArgs is cobra.ExactArgs with an error in this program's voice.
func exactArgs(n int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) == n {
			return nil
		}
		return diagnose.Usagef("%s cannot take %s", cmd.Name(), text.Count(len(args), "argument")).
			WithHint("usage: " + cmd.UseLine())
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
	if suggestions := cmd.SuggestionsFor(name); len(suggestions) > 0 {
		hint = "did you mean `" + cmd.CommandPath() + " " + suggestions[0] + "`?"
	}
	return diagnose.Usagef("%s is not a command", text.Quote(name)).WithHint(hint)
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
