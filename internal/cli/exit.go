package cli

import (
	"errors"
	"fmt"
	"os"
	"syscall"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/store"
	"planday-connect/internal/text"
	"planday-connect/internal/view"
)

// finish ends the run: it writes the report if one was asked for, prints the error if there
// is one, and returns the exit code.
func (a *app) finish(err error) int {
	if a.flags.report != "" && a.initialized() {
		a.writeReport(err)
	}
	if err == nil {
		err = a.outputErr
	}
	if err == nil {
		return diagnose.ExitOK
	}

	if errors.Is(err, syscall.EPIPE) && errors.Is(err, a.outputErr) {
		return diagnose.ExitFailed // The reader closed the pipe, as head does, so no message is needed.
	}

	failure := diagnose.From(err)
	// Only commands add this fact. The demo stages a revocation, and must show Planday's causes alone.
	wasRefused := failure.Kind == diagnose.RefreshRefused || failure.Kind == diagnose.EnvironmentRefused
	if wasRefused && httpclient.IsLoopbackURL(a.settings.Issuer) {
		failure = failure.With(diagnose.LocalIssuer)
	}
	diagnosis := diagnose.Explain(failure)
	if diagnosis.Exit == diagnose.ExitNotConnected {
		a.warnOfRescueFiles()
	}
	a.printDiagnosis(diagnosis)
	return diagnosis.Exit
}

func (a *app) writeReport(commandErr error) {
	report := view.Report{
		Version:  version(),
		Settings: a.settings,
		Checks:   a.checks,
		Err:      commandErr,
		Trace:    a.manager.Web.Trace,
		Now:      a.now(),
	}
	path := text.Path(a.flags.report)
	store.CreateForFolderOwner(path)
	err := os.WriteFile(path, []byte(report.String()), 0o600)
	if err == nil {
		a.printStderr("A report without secrets is in " + text.Safe(path))
		return
	}

	a.outputErr = fmt.Errorf("the report could not be written: %w", err)
	if commandErr != nil { // That one gets the error line.
		a.warn(a.outputErr.Error())
	}
}
