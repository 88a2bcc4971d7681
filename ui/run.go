package ui

import (
	"context"
	"errors"
	"os"

	"planday-connect/internal/desktop"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/term"
)

// Run shows the wizard on the terminal until the user quits or ctx ends.
// However it ends, the terminal is restored and the port is free.
func Run(ctx context.Context, o Options) Outcome {
	m := New(ctx, o)
	// Without this, the first frame would be drawn for a guessed size.
	if width, height, err := term.GetSize(os.Stdout.Fd()); err == nil {
		m.resize(width, height)
	}

	// Signals come through ctx, because Bubble Tea's own handler misses a hang-up.
	program := tea.NewProgram(m, tea.WithAltScreen(), tea.WithoutSignalHandler(), tea.WithFilter(dropVainSuspend))
	stopWatching := context.AfterFunc(ctx, program.Quit)
	defer stopWatching()

	_, err := program.Run()
	outcome := m.Close()

	terminalFailed := err != nil && ctx.Err() == nil
	nothingElseFailed := outcome.Err == nil || errors.Is(outcome.Err, context.Canceled)
	if terminalFailed && nothingElseFailed {
		outcome.Err = err
	}
	return outcome
}

// dropVainSuspend ignores ctrl+z where no shell could resume the program, since Bubble Tea would then hang.
func dropVainSuspend(_ tea.Model, msg tea.Msg) tea.Msg {
	if _, suspends := msg.(tea.SuspendMsg); suspends && !desktop.CanSuspend() {
		return nil
	}
	return msg
}
