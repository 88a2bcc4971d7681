package cli

import (
	"context"
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/profile"
	"planday-connect/internal/text"
)

func (a *app) profilesCommand() *cobra.Command {
	list := a.withStore(a.listProfiles)
	cmd := &cobra.Command{
		Use:   "profiles",
		Short: "List, select and remove saved connections",
		Example: `  planday-connect profiles
  planday-connect profiles use acme`,
		Annotations: uses("json"), Args: noCommand, RunE: list, SuggestionsMinimumDistance: 2,
	}
	cmd.AddCommand(&cobra.Command{
		Use: "list", Short: "List the saved connections", Example: "  planday-connect profiles list --json",
		Annotations: uses("json"), Args: takes(0, 0), RunE: list,
	}, &cobra.Command{
		Use: "use NAME", Short: "Select the profile for commands that name none", Example: "  planday-connect profiles use acme",
		Args: takes(1, 1), ValidArgsFunction: a.completeProfiles, RunE: a.withStore(a.selectProfile),
	}, &cobra.Command{
		Use: "remove NAME", Short: "Delete a profile here, without revoking its token", Example: "  planday-connect profiles remove acme",
		Args: takes(1, 1), ValidArgsFunction: a.completeProfiles, RunE: a.withStore(a.removeProfile),
	})
	return cmd
}

// withStore is run for commands that are the cure for a damaged selection, and so go on despite one.
func (a *app) withStore(do func(context.Context, []string) error) func(*cobra.Command, []string) error {
	return a.run(func(ctx context.Context, args []string) error {
		if err := a.useStore(); diagnose.Is(err, diagnose.DamagedSelection) {
			a.warn(err.Error())
		} else if err != nil {
			return err
		}
		return do(ctx, args)
	})
}

type profileJSON struct {
	Name     string          `json:"name"`
	Selected bool            `json:"selected"`
	Portal   *planday.Portal `json:"portal"`
	ClientID string          `json:"client_id"`
	Issuer   string          `json:"issuer"`
	Storage  string          `json:"storage"`
	Problem  string          `json:"problem,omitempty"`
}

func (a *app) listProfiles(context.Context, []string) error {
	list := []profileJSON{}
	err := a.manager.Store.Each(func(name string, p profile.Profile, err error) {
		entry := profileJSON{name, name == a.settings.Profile, p.Portal, p.ClientID, p.Issuer, connection.State{Profile: p, Name: name}.Where(), ""}
		if err != nil {
			entry.Problem = err.Error()
		} else if p.Rejected {
			entry.Problem = "its last refresh was refused"
		}
		list = append(list, entry)
	})
	switch {
	case err != nil:
		return err
	case a.flags.json:
		return printJSON(a, list)
	case len(list) == 0:
		a.say("There are no saved connections. Run planday-connect to make one.")
		return nil
	}
	var table strings.Builder
	columns := tabwriter.NewWriter(&table, 0, 0, 2, ' ', 0)
	fmt.Fprintln(columns, "  PROFILE\tAPP ID\tTOKEN\tPORTAL")
	for _, p := range list {
		about := p.Portal.String()
		if p.Problem != "" {
			about += " (" + p.Problem + ")"
		}
		fmt.Fprintf(columns, "%s %s\t%s\t%s\t%s\n", map[bool]string{false: " ", true: "*"}[p.Selected], p.Name, p.ClientID, p.Storage, text.Safe(about))
	}
	err = columns.Flush()
	a.print(table.String())
	return err
}

func (a *app) selectProfile(ctx context.Context, args []string) error {
	c, err := a.manager.Open(ctx, args[0])
	if err != nil {
		return err
	}
	if err := a.manager.Store.Select(ctx, c.Name); err != nil {
		return err
	}
	a.say("Commands now use profile " + c.Name + ", for " + c.Portal.String() + ".")
	if override := a.getenv("PLANDAY_PROFILE"); override != "" && override != c.Name {
		a.warn("PLANDAY_PROFILE is set, and takes precedence")
	}
	return nil
}

func (a *app) removeProfile(ctx context.Context, args []string) error {
	name, files := args[0], a.manager.Store
	if err := a.manager.Remove(ctx, name); diagnose.Is(err, diagnose.NotConnected) {
		return diagnose.From(err).WithHint("`planday-connect profiles` lists them")
	} else if err != nil {
		return err
	}
	a.say("Profile " + name + " is removed. Its token was not revoked: any other copy still works.")
	if selected, err := files.Selected(); err != nil || selected != name || name == profile.DefaultName {
		return err
	}
	a.say("Commands now use profile " + profile.DefaultName + ".")
	return files.Select(ctx, profile.DefaultName)
}
