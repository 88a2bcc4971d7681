package cli

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"planday-connect/config"
	"planday-connect/internal/desktop"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/inspect"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
	"planday-connect/ui"
)

func (a *app) inspectCommand() *cobra.Command {
	var verify bool
	cmd := &cobra.Command{
		Use:   "inspect [FILE|TEXT|-]",
		Short: "Explain a JWT, token response, callback URL or authorize URL",
		Long: `Explain a JWT, a token or error response, a callback URL or an authorize URL,
and point out the mistakes in it. It is offline unless --verify is given.

A token passed as an argument stays in the shell's history; a file or standard
input leaves no such trace.`,
		Example: `  planday-connect inspect response.json
  planday-connect token | planday-connect inspect --verify
  planday-connect inspect 'https://id.planday.com/connect/authorize?client_id=...'`,
		Annotations: uses("client-id issuer profile json show-secrets plain " + networkFlags),
		Args:        cobra.ArbitraryArgs, // An unquoted "Bearer eyJ..." is two.
		RunE:        a.run(func(ctx context.Context, args []string) error { return a.inspect(ctx, args, verify) }),
	}
	cmd.Flags().BoolVar(&verify, "verify", false, "check signatures against the configured issuer's keys")
	return cmd
}

func (a *app) inspect(ctx context.Context, args []string, verify bool) error {
	input, err := a.inspected(ctx, args)
	if err != nil {
		return err
	}
	if err := a.useProfile(ctx); err != nil { // The settings only sharpen the findings.
		a.warn(err.Error())
	}
	if a.settings.ClientID != "" {
		if a.settings.ClientID, err = config.ParseClientID(a.settings.ClientID, a.settings.Issuer); err != nil {
			a.warn("the configured App ID is left out of the checks: " + err.Error())
		}
	}
	report, err := inspect.Read(input, inspect.Expected{ClientID: a.settings.ClientID, Issuer: a.settings.Issuer, Now: a.now()})
	if err != nil {
		return err
	}
	if verify {
		err = report.Verify(ctx, a.manager.Client(a.settings))
	}
	a.checks = report.Checks
	switch {
	case a.flags.json:
		return cmp.Or(err, printJSON(a, report.Document(a.flags.showSecrets)))
	case desktop.IsTerminal(a.out) && !a.plain() && !a.flags.showSecrets && ctx.Err() == nil:
		if ui.Run(ctx, ui.Options{Manager: a.manager, Desktop: a.desktop(), Theme: theme.New(a.facts()), Inspect: view.InspectionTabs(report)}).Err == nil {
			return cmp.Or(ctx.Err(), err)
		} // With no keyboard to be had, plain text will do.
	}
	var rows []theme.Row
	for i, tab := range view.InspectionTabs(report) {
		if i > 0 {
			rows = append(rows, theme.Row{}, theme.Heading("", "== "+tab.Title+" =="))
		}
		rows = append(rows, tab.Draw(0, a.now(), a.flags.showSecrets).Rows...)
	}
	a.print(a.lines(rows...))
	return err
}

// inspected returns the text that the arguments name or are.
func (a *app) inspected(ctx context.Context, args []string) (string, error) {
	arg := strings.Join(args, " ")
	if len(args) == 0 || arg == "-" {
		return a.readInput(ctx, "Paste a token, a response or an address, and press enter. It is not shown.")
	}
	if _, err := os.Stat(arg); err != nil {
		named := slices.Contains([]string{".json", ".txt", ".jwt", ".log", ".http", ".env"}, strings.ToLower(filepath.Ext(arg))) ||
			strings.HasPrefix(arg, "./") || filepath.IsAbs(arg)
		if named && !strings.ContainsAny(arg, "={?") {
			return "", diagnose.Usagef("there is no file %s", text.Quote(arg)).WithHint("give one file, the text itself, or - for standard input")
		}
		return arg, nil
	}
	input, err := desktop.ReadContext(ctx, func() (string, error) { return text.ReadFile(arg) })
	if err != nil && ctx.Err() == nil {
		return "", inspect.UnreadableInput(err)
	}
	return input, err
}
