package cli

import (
	"context"
	"strings"

	"github.com/spf13/cobra"

	"planday-connect/internal/machine"
	"planday-connect/internal/protocol"
	"planday-connect/internal/signin"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
)

// curlWord is typed during a pause, to have the exchange printed as a command.
const curlWord = "curl"

func addStepFlag(cmd *cobra.Command, step *bool) {
	cmd.Flags().BoolVar(step, "step", false, "pause before the code is exchanged")
}

// printPause shows the flow so far, and the request that is about to be sent.
func (w *plainWizard) printPause(pause *signin.Pause) {
	diagram := view.Flow{Trace: w.manager.Web.Trace, Held: &pause.Exchange}.Diagram()
	rows := []theme.Row{{}, theme.Heading("", "Paused before the exchange. The code has come, and is not sent yet.")}
	rows = append(rows, view.StepLines(diagram, diagram.Start, w.flags.showSecrets)...)
	w.printStderr(w.formatRows(rows))
	w.printStderr("The code is likely to work for " + text.Duration(protocol.CodeLifetime) + ". " +
		"Press enter to send it, type " + curlWord + " to print it as a command, or " + backWord + " to send nothing.")
}

// answerPause acts on a line that was typed during a pause, and reports whether the pause is over.
func (w *plainWizard) answerPause(ctx context.Context, line string) (isOver bool) {
	switch strings.TrimSpace(line) {
	case "":
		w.fire(ctx, machine.Next)
		return true
	case curlWord:
		w.printStderr(w.pause.Curl())
	default:
		w.printStderr("Press enter to send the code, or type " + curlWord + " or " + backWord + ".")
	}
	return false
}
