package cli

import (
	"context"
	"crypto/rand"
	"net"
	"os"
	"os/signal"
	"sync"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"planday-connect/config"
	"planday-connect/internal/apiclient"
	"planday-connect/internal/connection"
	"planday-connect/internal/desktop"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/text"
	"planday-connect/internal/view"
)

// app is one run of the program: what every command shares.
type app struct {
	stdin     *desktop.Input
	stdout    *os.File
	stderr    *os.File
	lookupEnv func(string) (string, bool)
	flags     sharedFlags

	// These are set by initialize, once the flags are parsed.
	settings config.Settings
	manager  *connection.Manager
	facts    func() desktop.Facts
	notify   func(notice string) // Prints a notice. A progress line replaces it, to keep the two apart.

	choice    choice          // Zero unless the command acts on a connection.
	checks    diagnose.Checks // For --report.
	outputErr error           // Why stdout or the report could not be written.
}

// runFunc is a command's run method.
type runFunc func(ctx context.Context, args []string) error

// runE adapts a run method to cobra. The method gets valid settings and a context that ctrl+c ends.
func (a *app) runE(run runFunc) func(*cobra.Command, []string) error {
	return a.runEWithoutSignals(func(ctx context.Context, args []string) error {
		return run(cancelOnSignal(ctx), args)
	})
}

// runEWithQRCode is runE for a method that chooses how to draw a QR code. Only such a method waits for tmux to say
// which terminal is attached.
func (a *app) runEWithQRCode(run runFunc) func(*cobra.Command, []string) error {
	return a.runE(func(ctx context.Context, args []string) error {
		fromEnvironment := a.facts
		a.facts = sync.OnceValue(func() desktop.Facts { return fromEnvironment().WithTmuxClient(a.getenv) })
		return run(ctx, args)
	})
}

// runEWithoutSignals is runE for a method that calls cancelOnSignal itself, if it has to wait.
func (a *app) runEWithoutSignals(run runFunc) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		a.flags.profileIsEmpty = cmd.Flags().Changed("profile") && text.Trim(a.flags.Profile) == ""
		if err := a.initialize(); err != nil {
			return err
		}
		return run(cmd.Context(), args)
	}
}

// cancelOnSignal returns a context that ends on ctrl+c, SIGTERM, SIGQUIT or a hang-up. The signals
// stay caught for the rest of the process, so that a second one cannot cut a save short.
func cancelOnSignal(ctx context.Context) context.Context {
	ctx, _ = signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM, syscall.SIGQUIT, syscall.SIGHUP)
	// Writing to a closed pipe then fails like any other write, instead of ending the process.
	// Ignoring the signal would do the same, but the browser would inherit that.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	return ctx
}

// initialize validates the flags and the environment, and builds what the commands work with.
func (a *app) initialize() error {
	if a.flags.fromEnv && a.flags.Profile != "" {
		return diagnose.Usagef("--profile and --from-env cannot be used together").WithHint("leave one of them out")
	}
	var err error
	a.settings, err = a.flags.WithEnv(a.getenv)
	if err != nil {
		return err
	}
	a.settings.Certificate, err = loadCertificate(a.flags.tlsCert, a.flags.tlsKey)
	if err != nil {
		return err
	}
	roots, err := loadRoots(a.flags.caFile)
	if err != nil {
		return err
	}

	client := httpclient.New(roots)
	if a.flags.verbose {
		client.Trace.OnEntry = a.printRequest
	}
	a.notify = a.warn
	a.manager = &connection.Manager{
		Web:    client,
		Rand:   rand.Reader,
		Listen: net.Listen,
		Notify: func(notice connection.Notice) { a.notify(view.ConnectionNotice(notice)) },
		Warn:   a.warnOf,
	}
	a.manager.NotifyAPI = func(notice apiclient.Notice) { a.notify(view.APINotice(notice)) }
	a.facts = sync.OnceValue(func() desktop.Facts { return desktop.Prepare(a.getenv, a.stdout, a.stderr) })
	a.warnOfLiteralFolder()
	return nil
}

// initialized reports whether the command got past its flags and settings.
func (a *app) initialized() bool { return a.manager != nil }

func (a *app) now() time.Time { return a.manager.Web.Now() }

func (a *app) desktop() desktop.Desktop {
	return desktop.Desktop{Getenv: a.getenv, Facts: a.facts(), Terminal: a.stdout}
}

// isInteractive reports whether someone can both type and see.
func (a *app) isInteractive() bool {
	return desktop.IsTerminal(a.stdin.File) && desktop.IsTerminal(a.stdout)
}

// isPlain reports whether plain lines must take the place of full screens.
func (a *app) isPlain() bool { return a.flags.plain || a.facts().Dumb }

func (a *app) getenv(name string) string {
	value, _ := a.lookupEnv(name)
	return value
}
