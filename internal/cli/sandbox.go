package cli

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/text"
)

func (a *app) sandboxCommand() *cobra.Command {
	var faults []string
	var options sandbox.Options
	cmd := &cobra.Command{
		Use:   "sandbox",
		Short: "Serve an offline stand-in for Planday",
		Long: `Serve an offline stand-in for Planday's identity server and API, until ctrl+c.
The first line on stdout is its base URL.

It takes any UUID as an App ID, any redirect URL on loopback, and every scope.
With --client-id, --redirect-uri or --scope, it takes only those.` + faultHelp(),
		Example: `  planday-connect sandbox --listen 127.0.0.1:9000
  planday-connect sandbox --auto-approve --fault rotation`,
		Annotations: uses("listen client-id redirect-uri scope"),
		Args:        takes(0, 0),
		RunE: a.run(func(ctx context.Context, _ []string) (err error) {
			if options.Faults, err = parseFaults(faults); err != nil {
				return err
			}
			// Only flags count: the environment describes the client, which may well be wrong on purpose.
			options.App = sandbox.App{ClientID: a.flags.ClientID, RedirectURI: a.flags.RedirectURI}
			if len(a.flags.Scopes) > 0 {
				options.App.Scopes = a.settings.Scopes
			}
			server, stop, err := sandbox.Start(cmp.Or(a.settings.Listen, "127.0.0.1:0"), options)
			if err != nil {
				return cannotServe(err)
			}
			defer stop()
			a.print(server.URL + "\n")
			a.say("The sandbox is running. Sign in to it with:\n  planday-connect --profile sandbox --issuer " + server.URL +
				" --client-id " + text.ShellQuote(text.Safe(cmp.Or(options.App.ClientID, sandbox.AppID))))
			<-ctx.Done()
			return nil
		}),
	}
	cmd.Flags().BoolVar(&options.AutoApprove, "auto-approve", false, "approve every request without showing a page")
	addFaultFlag(cmd, &faults)
	return cmd
}

func faultNames() []string {
	names := make([]string, len(sandbox.Faults))
	for i, fault := range sandbox.Faults {
		names[i] = string(fault.Name)
	}
	return names
}

func faultHelp() string {
	var help strings.Builder
	help.WriteString("\n\nFaults:")
	for _, fault := range sandbox.Faults {
		fmt.Fprintf(&help, "\n  %-17s %s", fault.Name, fault.Stages)
	}
	return help.String()
}

func addFaultFlag(cmd *cobra.Command, names *[]string) {
	cmd.Flags().StringSliceVar(names, "fault", nil, "stage the failure `NAME`; repeatable")
	complete(cmd, "fault", oneOf(faultNames()...))
}

func parseFaults(names []string) ([]sandbox.Fault, error) {
	faults := make([]sandbox.Fault, len(names))
	for i, name := range names {
		if !slices.Contains(faultNames(), name) {
			return nil, diagnose.Usagef("%s is not a fault", text.Quote(name)).WithHint("choose from " + strings.Join(faultNames(), ", "))
		}
		faults[i] = sandbox.Fault(name)
	}
	return faults, nil
}
