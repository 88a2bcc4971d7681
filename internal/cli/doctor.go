package cli

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"planday-connect/config"
	"planday-connect/internal/connection"
	"planday-connect/internal/desktop"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/doctor"
	"planday-connect/internal/planday"
	"planday-connect/internal/profile"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
)

type doctorCommand struct {
	*app
	probe bool
}

type doctorJSON struct {
	Checks diagnose.Checks   `json:"checks"`
	Probe  []planday.Finding `json:"probe,omitempty"`
}

func newDoctorCommand(a *app) *cobra.Command {
	c := &doctorCommand{app: a}
	cmd := &cobra.Command{
		Use:   "doctor",
		Short: "Find what would stop a sign-in",
		Long: `Check the settings, the port, the network, the clock and the keyring, and ask
the server whether it would accept the App ID, the redirect URL and each scope.
That takes at most 20 requests, and nobody signs in.

It also says which connection the other commands would use, and why. If that is
the one in PLANDAY_REFRESH_TOKEN, the token is tried.`,
		Example: `  planday-connect doctor --client-id "$APP_ID" --scope employee:read
  planday-connect doctor --profile acme --probe
  planday-connect doctor --report for-support.txt`,
		Annotations: flagsInHelp(appFlags, networkFlags, "from-env store listen paste minimal json"),
		Args:        exactArgs(0),
		RunE:        a.runE(c.run),
	}
	cmd.Flags().BoolVar(&c.probe, "probe", false, "also try each granted read scope with one harmless GET")
	return cmd
}

func (c *doctorCommand) run(ctx context.Context, _ []string) error {
	given := c.settings
	c.choice = c.choose(ctx)
	if diagnose.Is(c.choice.err, diagnose.NoFolder) {
		return c.choice.err
	}

	c.checkChoice() // It comes first, since a damaged profile explains why its settings are missing.

	var conn *connection.Connection
	if c.choice.usesVariables() {
		var err error
		conn, err = c.connectFromEnvironment(c.choice)
		if err != nil {
			return err
		}
		c.checkEnvironment(ctx, conn, given)
	} else {
		c.applySettingsOf(c.choice)
		doctor.Run(ctx, c.manager, c.settings, c.addCheck)
	}
	c.checkOtherProfiles()
	c.warnOfLeftFiles()

	var findings []planday.Finding
	var probeErr error
	if c.probe && ctx.Err() == nil {
		if conn == nil {
			c.settings = given // The connection is compared with what the user gave, not with the defaults.
			conn, probeErr = c.open(c.choice)
		}
		if probeErr == nil {
			findings, probeErr = c.probeScopes(ctx, conn)
		}
	}
	printErr := c.printResult(findings)

	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case probeErr != nil:
		return probeErr
	case printErr != nil:
		return printErr
	}
	return failedChecksError(c.checks)
}

// checkEnvironment tries the environment's token, and a sign-in too if a redirect URL shows that one is meant.
func (c *doctorCommand) checkEnvironment(ctx context.Context, conn *connection.Connection, given config.Settings) {
	if given.RedirectURI == "" {
		doctor.CheckServer(ctx, c.manager, c.settings, c.addCheck)
	} else {
		doctor.Run(ctx, c.manager, c.settings, c.addCheck)
	}
	if ctx.Err() == nil {
		c.addCheck(doctor.CheckToken(ctx, conn))
	}
}

// checkChoice says which connection the other commands would use. A file that a sign-in can replace only warns.
func (c *doctorCommand) checkChoice() {
	err := c.choice.err
	warnings := c.choice.warnings()
	switch {
	case diagnose.Is(err, diagnose.NewerFormat):
		c.addCheck(diagnose.CheckOf("profile", diagnose.Fail, err))
	case diagnose.Is(err, diagnose.NotConnected):
		c.addCheck(diagnose.Check{ID: "choice", Status: diagnose.Skip, Message: err.Error()})
	case err != nil:
		c.addCheck(diagnose.CheckOf("profile", diagnose.Warn, err))
	case len(warnings) == 0:
		c.addCheck(diagnose.Check{ID: "choice", Status: diagnose.Pass, Message: c.choice.String()})
	}
	for _, warning := range warnings {
		c.addCheck(warning)
	}
}

func (c *doctorCommand) checkOtherProfiles() {
	if c.manager.Store.Dir == "" {
		return
	}
	// The storage check reports a folder that cannot be listed.
	_ = c.manager.Store.Each(func(name string, _ profile.Profile, err error) {
		isReported := name == c.choice.profile && c.choice.err != nil
		if err != nil && !isReported {
			failure := diagnose.From(err)
			failure.Profile = name
			c.addCheck(diagnose.CheckOf("profile", diagnose.Warn, failure))
		}
	})
}

// addCheck records a check and, unless JSON is wanted, prints it at once.
func (c *doctorCommand) addCheck(check diagnose.Check) {
	c.checks = append(c.checks, check)
	if !c.flags.json {
		// The columns are fixed, since the checks that follow are not known yet.
		columns := fmt.Sprintf("%-4s  %-10s  ", check.Status, check.ID)
		finding := theme.Check(check)
		finding.Status = ""
		finding.Label = ""
		lines := theme.Plain(desktop.Facts{UTF8: true}).Render([]theme.Row{finding}, 0)
		c.print(strings.Join(theme.Hang(columns, lines), "\n") + "\n")
	}
}

func (c *doctorCommand) probeScopes(ctx context.Context, conn *connection.Connection) ([]planday.Finding, error) {
	if conn.AccessToken == "" {
		return nil, nil // The environment's token got none, and its check says why.
	}
	scopes := planday.APIScopes(conn.Granted)
	if len(scopes) == 0 {
		c.printStderr("No API scope was granted, so there is nothing to probe.")
	}

	var findings []planday.Finding
	err := conn.API().Probe(ctx, scopes, func(finding planday.Finding) {
		findings = append(findings, finding)
		c.printStderr(fmt.Sprintf("Tried %d of %d scopes", len(findings), len(scopes)))
	})
	return findings, err
}

// printResult prints whatever addCheck has not.
func (c *doctorCommand) printResult(findings []planday.Finding) error {
	if c.flags.json {
		return printJSON(c.app, doctorJSON{Checks: c.checks, Probe: findings})
	}
	if len(findings) > 0 {
		c.print("\n")
		c.printRows(view.ProbeRows(findings))
	}
	return nil
}

// checksFailed has no row in the table of diagnoses, since each check has explained itself.
const checksFailed diagnose.Kind = "doctor"

func failedChecksError(checks diagnose.Checks) error {
	failed := checks.WithStatus(diagnose.Fail)
	if len(failed) == 0 {
		return nil
	}
	return diagnose.Newf(checksFailed, "%s would stop a sign-in", text.Count(len(failed), "problem")).
		WithHint("fix the checks marked fail, starting with " + failed[0].ID)
}
