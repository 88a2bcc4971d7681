package cli

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/doctor"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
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
		Long: `Check the settings, the port, the network, the clock and the keyring, and ask the
server whether it would accept the App ID, the redirect URL and each scope. That
takes at most 20 requests, and nobody signs in.`,
		Example: `  planday-connect doctor --client-id "$APP_ID" --scope employee:read
  planday-connect doctor --profile acme --probe
  planday-connect doctor --report for-support.txt`,
		Annotations: flagsInHelp(appFlags, networkFlags, "store listen paste minimal json"),
		Args:        exactArgs(0),
		RunE:        a.runE(c.run),
	}
	cmd.Flags().BoolVar(&c.probe, "probe", false, "also try each granted read scope with one harmless GET")
	return cmd
}

func (c *doctorCommand) run(ctx context.Context, _ []string) error {
	given := c.settings
	_, err := c.applyProfile(ctx)
	if c.manager.Store == nil {
		return err
	}
	if err != nil {
		c.addCheck(diagnose.Check{ID: "profile", Status: diagnose.Fail, Message: err.Error()})
	}
	doctor.Run(ctx, c.manager, c.settings, c.addCheck)

	var findings []planday.Finding
	var probeErr error
	if c.probe && ctx.Err() == nil {
		c.settings = given // The connection is compared with what the user gave, not with the defaults.
		findings, probeErr = c.probeScopes(ctx)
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

// addCheck records a check and, unless JSON is wanted, prints it at once.
func (c *doctorCommand) addCheck(check diagnose.Check) {
	c.checks = append(c.checks, check)
	if !c.flags.json {
		c.print(fmt.Sprintf("%-4s  %-10s  %s\n", check.Status, check.ID, text.Safe(check.Explain())))
	}
}

func (c *doctorCommand) probeScopes(ctx context.Context) ([]planday.Finding, error) {
	conn, err := c.openConnection(ctx)
	if err != nil {
		return nil, err
	}
	scopes := planday.APIScopes(conn.Granted)
	if len(scopes) == 0 {
		c.printStderr("No API scope was granted, so there is nothing to probe.")
	}

	var findings []planday.Finding
	err = conn.API().Probe(ctx, scopes, func(finding planday.Finding) {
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

func failedChecksError(checks diagnose.Checks) error {
	failed := checks.WithStatus(diagnose.Fail)
	if len(failed) == 0 {
		return nil
	}
	return diagnose.Newf("doctor", "%s would stop a sign-in", text.Count(len(failed), "problem")).
		WithHint("mend what is marked fail, starting with " + failed[0].ID)
}
