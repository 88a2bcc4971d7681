package cli

import (
	"cmp"
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"planday-connect/config"
	"planday-connect/internal/desktop"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/inspect"
	"planday-connect/internal/redact"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
	"planday-connect/ui"
)

type inspectCommand struct {
	*app
	verify bool
}

func newInspectCommand(a *app) *cobra.Command {
	c := &inspectCommand{app: a}
	cmd := &cobra.Command{
		Use:   "inspect [FILE|TEXT|-] [FILE]",
		Short: "Explain a token, response, URL, log or HAR file",
		Long: `Explain a JWT, a token or error response, a callback URL or an authorize URL,
and point out the mistakes in it. Given a log or a browser's HAR file, of up to
100 MiB, list the OAuth steps in it and check them against each other. It is
offline unless --verify is given.

Given two files, show what differs between two token responses or two tokens.

A token passed as an argument stays in the shell's history; a file or standard
input leaves no such trace.`,
		Example: `  planday-connect inspect response.json
  planday-connect inspect sign-in.har
  planday-connect inspect good.json bad.json
  planday-connect token | planday-connect inspect --verify
  planday-connect inspect 'https://id.planday.com/connect/authorize?client_id=...'`,
		Annotations: flagsInHelp(networkFlags, "client-id issuer profile json show-secrets plain"),
		Args:        cobra.ArbitraryArgs, // An unquoted "Bearer eyJ..." is two.
		RunE:        a.runE(c.run),
	}
	cmd.Flags().BoolVar(&c.verify, "verify", false, "check signatures against the configured issuer's keys")
	return cmd
}

func (c *inspectCommand) run(ctx context.Context, args []string) error {
	if namesSeveralFiles(args) {
		return c.compare(ctx, args)
	}
	input, err := c.openInput(ctx, args, false)
	if err != nil {
		return err
	}
	defer input.Close()

	c.loadSettings(ctx)
	report, err := c.read(ctx, input)
	if err != nil {
		return err
	}

	// The report is shown even if verifying fails: that is when it is needed most.
	var verifyErr error
	if c.verify {
		verifyErr = report.Verify(ctx, c.manager.Client(c.settings))
	}
	c.checks = report.ProblemAndChecks()
	if c.wantsFullScreen(ctx) && c.showFullScreen(ctx, report) {
		return cmp.Or(ctx.Err(), verifyErr)
	}
	printErr := c.printReport(report)
	return cmp.Or(verifyErr, printErr)
}

func (c *inspectCommand) read(ctx context.Context, input io.Reader) (*inspect.Report, error) {
	expected := inspect.Expected{
		ClientID: c.settings.ClientID,
		Issuer:   c.settings.Issuer,
		Now:      c.now(),
		Secrets:  &c.manager.Web.Trace.Secrets, // So that --verbose and --report hide them too.
	}
	return desktop.ReadContext(ctx, func() (*inspect.Report, error) { return inspect.ReadFrom(input, expected) })
}

// openInput returns what to inspect: standard input, the file that the arguments name,
// or else the arguments themselves, unless they must be a file.
func (c *inspectCommand) openInput(ctx context.Context, args []string, isFile bool) (io.ReadCloser, error) {
	arg := strings.Join(args, " ")
	if len(args) == 0 || arg == "-" {
		return c.openStdin(ctx)
	}
	path := text.Path(arg)
	if _, err := os.Stat(path); err == nil {
		return openInputFile(ctx, path)
	}
	if !isFile && !inspect.NamesFile(path) {
		return io.NopCloser(strings.NewReader(arg)), nil
	}
	hint := "give a file, two to compare, the text itself, or - for standard input"
	if isFile {
		hint = "give two files to compare; one may be - for standard input"
	}
	return nil, diagnose.Usagef("there is no file %s", text.Quote(redactFileName(path))).WithHint(hint)
}

func (c *inspectCommand) openStdin(ctx context.Context) (io.ReadCloser, error) {
	if !desktop.IsTerminal(c.stdin.File) {
		return io.NopCloser(c.stdin.File), checkInputSize(c.stdin.File)
	}
	pasted, err := c.readSecret(ctx, "Paste a token, a response or an address, and press enter. It is not shown.")
	return io.NopCloser(strings.NewReader(pasted)), err
}

func openInputFile(ctx context.Context, path string) (io.ReadCloser, error) {
	// Opening a named pipe blocks until something writes to it.
	file, err := desktop.ReadContext(ctx, func() (*os.File, error) { return os.Open(path) })
	if err != nil {
		return nil, cmp.Or(ctx.Err(), inspect.UnreadableInput(err))
	}
	if err := checkInputSize(file); err != nil {
		file.Close()
		return nil, err
	}
	return file, nil
}

// checkInputSize refuses a file without reading it. A pipe has no size, and is refused once it has given too much.
func checkInputSize(input io.Reader) error {
	file, isFile := input.(*os.File)
	if !isFile {
		return nil
	}
	if info, err := file.Stat(); err == nil && info.Size() > inspect.MaxSize {
		return inspect.UnreadableInput(inspect.ErrTooLarge)
	}
	return nil
}

// redactFileName hides a token that was taken for a path, as one in Base64 that starts with a slash is.
func redactFileName(arg string) string {
	if filepath.Ext(arg) == "" {
		arg = redact.RandomWords(arg)
	}
	return redact.Text(arg)
}

// loadSettings finds the issuer and App ID to expect. The report works without them, so a failure is only a warning.
func (c *inspectCommand) loadSettings(ctx context.Context) {
	if _, err := c.applyProfile(ctx); err != nil {
		c.warn(err.Error())
	}
	if c.settings.ClientID == "" {
		return
	}
	clientID, err := config.ParseClientID(c.settings.ClientID, c.settings.Issuer)
	if err != nil {
		c.warn("the configured App ID is not used in the checks: " + err.Error())
	}
	c.settings.ClientID = clientID
}

func (c *inspectCommand) wantsFullScreen(ctx context.Context) bool {
	wantsText := c.flags.json || c.flags.showSecrets || c.isPlain()
	return !wantsText && desktop.IsTerminal(c.stdout) && ctx.Err() == nil
}

// showFullScreen shows the report in the wizard's tabs. It fails if there is no terminal to read keys from.
func (c *inspectCommand) showFullScreen(ctx context.Context, report *inspect.Report) (ok bool) {
	outcome := ui.Run(ctx, ui.Options{
		Manager: c.manager,
		Desktop: c.desktop(),
		Theme:   theme.Detect(c.facts()),
		Inspect: view.InspectionScreenTabs(report),
	})
	return outcome.Err == nil
}

// printReport prints the report as JSON, or as its tabs one after another.
func (a *app) printReport(report *inspect.Report) error {
	if a.flags.json {
		return printJSON(a, report.Document(a.flags.showSecrets))
	}
	var rows []theme.Row
	for i, tab := range view.InspectionTabs(report) {
		if i > 0 {
			rows = append(rows, theme.Row{}, theme.Heading("", "== "+tab.Title+" =="))
		}
		page := tab.Draw(0, a.now(), a.flags.showSecrets)
		rows = append(rows, page.Rows...)
	}
	a.printRows(rows)
	return nil
}
