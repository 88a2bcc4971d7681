package cli

import (
	"cmp"
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/doctor"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
	"planday-connect/internal/view"
)

func (a *app) doctorCommand() *cobra.Command {
	var probe bool
	cmd := &cobra.Command{
		Use:   "doctor",
		Short: "Find what would stop a sign-in",
		Long: `Check the settings, the port, the network, the clock and the keyring, and ask the
server whether it would accept the App ID, the redirect URL and each scope. That
takes at most 20 requests, and nobody signs in.`,
		Example: `  planday-connect doctor --client-id "$APP_ID" --scope employee:read
  planday-connect doctor --profile acme --probe
  planday-connect doctor --report for-support.txt`,
		Annotations: uses(appFlags + " store listen paste minimal json " + networkFlags),
		Args:        takes(0, 0),
		RunE:        a.run(func(ctx context.Context, _ []string) error { return a.doctor(ctx, probe) }),
	}
	cmd.Flags().BoolVar(&probe, "probe", false, "also try each granted read scope with one harmless GET")
	return cmd
}

func (a *app) doctor(ctx context.Context, probe bool) error {
	given := a.settings
	note := func(check diagnose.Check) {
		if a.checks = append(a.checks, check); !a.flags.json {
			a.print(fmt.Sprintf("%-4s  %-10s  %s\n", check.Status, check.ID, text.Safe(check.Explain())))
		}
	}
	if err := a.useProfile(ctx); a.manager.Store == nil {
		return err
	} else if err != nil {
		note(diagnose.Check{ID: "profile", Status: diagnose.Fail, Message: err.Error()})
	}
	doctor.Run(ctx, a.manager, a.settings, note)

	var findings []planday.Finding
	var err error
	if probe && ctx.Err() == nil {
		a.settings = given
		findings, err = a.probe(ctx)
	}
	if a.flags.json {
		err = cmp.Or(err, printJSON(a, struct {
			Checks diagnose.Checks   `json:"checks"`
			Probe  []planday.Finding `json:"probe,omitempty"`
		}{a.checks, findings}))
	} else if len(findings) > 0 {
		a.print("\n" + a.lines(view.ProbeRows(findings)...))
	}
	if failed := a.checks.WithStatus(diagnose.Fail); len(failed) > 0 {
		err = cmp.Or[error](err, diagnose.Newf("doctor", "%s would stop a sign-in", text.Count(len(failed), "problem")).
			WithHint("mend what is marked fail, starting with "+failed[0].ID))
	}
	return cmp.Or(ctx.Err(), err)
}

func (a *app) probe(ctx context.Context) ([]planday.Finding, error) {
	c, err := a.connection(ctx)
	if err != nil {
		return nil, err
	}
	scopes := planday.APIScopes(c.Granted)
	if len(scopes) == 0 {
		a.say("No API scope was granted, so there is nothing to probe.")
	}
	var findings []planday.Finding
	err = c.API().Probe(ctx, scopes, func(f planday.Finding) {
		findings = append(findings, f)
		a.say(fmt.Sprintf("Tried %d of %d scopes", len(findings), len(scopes)))
	})
	return findings, err
}
