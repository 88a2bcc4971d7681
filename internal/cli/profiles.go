package cli

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/profile"
	"planday-connect/internal/text"
)

const noProfilesNotice = "There are no saved connections. Run planday-connect to make one."

type profilesCommand struct{ *app }

type profileJSON struct {
	Name     string          `json:"name"`
	Selected bool            `json:"selected"`
	Portal   *planday.Portal `json:"portal"`
	ClientID string          `json:"client_id"`
	Issuer   string          `json:"issuer"`
	Storage  string          `json:"storage"`
	Problem  string          `json:"problem,omitempty"`
}

func newProfilesCommand(a *app) *cobra.Command {
	c := &profilesCommand{app: a}
	cmd := &cobra.Command{
		Use:   "profiles",
		Short: "List, check, select and remove saved connections",
		Long: `List, check, select and remove saved connections. A profile is one connection
to one portal. With no command, they are listed, and * marks the selected one.

To add one, run planday-connect login --profile NAME.`,
		Example: `  planday-connect profiles
  planday-connect profiles use acme`,
		Annotations: flagsInHelp("json"),
		Args:        rejectUnknownCommand,
		RunE:        a.runE(c.runList),

		SuggestionsMinimumDistance: maxTypoDistance,
	}
	cmd.AddCommand(&cobra.Command{
		Use:         "list",
		SuggestFor:  []string{"ls"},
		Short:       "List the saved connections",
		Example:     "  planday-connect profiles list --json",
		Annotations: flagsInHelp("json"),
		Args:        exactArgs(0),
		RunE:        a.runE(c.runList),
	})
	cmd.AddCommand(&cobra.Command{
		Use:               "use NAME",
		SuggestFor:        []string{"select", "switch"},
		Short:             "Select the profile for commands that name none",
		Example:           "  planday-connect profiles use acme",
		Args:              exactArgs(1),
		ValidArgsFunction: a.completeProfiles,
		RunE:              a.runE(c.runUse),
	})
	cmd.AddCommand(&cobra.Command{
		Use:               "remove NAME",
		SuggestFor:        []string{"delete", "rm"},
		Short:             "Delete a profile here, without revoking its token",
		Example:           "  planday-connect profiles remove acme",
		Args:              exactArgs(1),
		ValidArgsFunction: a.completeProfiles,
		RunE:              a.runE(c.runRemove),
	})
	cmd.AddCommand(newProfilesCheckCommand(c))
	return cmd
}

// openProfiles opens the store, and returns the profile that other commands would use. A damaged selection only
// warns, since these commands do not depend on it.
func (c *profilesCommand) openProfiles() (selected string, err error) {
	chosen := c.chooseName()
	if diagnose.Is(chosen.err, diagnose.DamagedSelection) {
		c.warnOf(chosen.err)
		return "", nil
	}
	return chosen.profile, chosen.err
}

func (c *profilesCommand) runList(context.Context, []string) error {
	selected, err := c.openProfiles()
	if err != nil {
		return err
	}
	entries := []profileJSON{}
	err = c.manager.Store.Each(func(name string, saved profile.Profile, readErr error) {
		entry := newProfileEntry(name, saved, readErr)
		entry.Selected = name == selected
		entries = append(entries, entry)
	})
	if err != nil {
		return err
	}

	c.warnOfLeftFiles()
	if c.flags.json {
		return printJSON(c.app, entries)
	}
	if len(entries) == 0 {
		c.printStderr(noProfilesNotice)
		return nil
	}
	c.print(profileTable(entries))
	return nil
}

func newProfileEntry(name string, saved profile.Profile, readErr error) profileJSON {
	state := connection.State{Profile: saved, Name: name}
	entry := profileJSON{
		Name:     name,
		Portal:   saved.Portal,
		ClientID: saved.ClientID,
		Issuer:   saved.Issuer,
		Storage:  state.Where(),
	}
	if readErr != nil {
		entry.Problem = readErr.Error()
	} else if saved.Rejected {
		entry.Problem = "its last refresh was refused"
	}
	return entry
}

func profileTable(entries []profileJSON) string {
	lines := []string{"  PROFILE\tAPP ID\tTOKEN\tPORTAL"}
	for _, entry := range entries {
		marker := " "
		if entry.Selected {
			marker = "*"
		}
		portal := entry.Portal.String()
		if entry.ClientID == "" { // Its file cannot be read.
			portal = entry.Problem
		} else if entry.Problem != "" {
			portal += " (" + entry.Problem + ")"
		}
		line := fmt.Sprintf("%s %s\t%s\t%s\t%s", marker, entry.Name, entry.ClientID, entry.Storage, text.Safe(portal))
		lines = append(lines, line)
	}
	return formatTable(lines)
}

func (c *profilesCommand) runUse(ctx context.Context, args []string) error {
	err := c.chooseName().err
	if err != nil && !diagnose.Is(err, diagnose.DamagedSelection) { // That one is about to be replaced.
		return err
	}
	conn, err := c.manager.Open(ctx, args[0])
	if err != nil {
		return c.suggestProfile(args[0], err)
	}
	if err := c.manager.Store.Select(ctx, conn.Name); err != nil {
		return err
	}

	c.printStderr(describeSelection(conn))
	override := text.Trim(c.getenv(profileVariable))
	if override != "" && override != conn.Name {
		c.warn(profileVariable + " is set, and takes precedence")
	}
	return nil
}

func (c *profilesCommand) runRemove(ctx context.Context, args []string) error {
	if _, err := c.openProfiles(); err != nil {
		return err
	}
	name := args[0]
	err := c.manager.Remove(ctx, name)
	if diagnose.Is(err, diagnose.NotConnected) {
		return diagnose.From(err).WithHint("run `planday-connect profiles` to list the saved connections")
	}
	if err != nil {
		return err
	}
	c.printStderr("Profile " + name + " is removed. Its token was not revoked: any other copy still works.")
	changed, err := c.manager.Store.Deselect(ctx, name)
	if changed {
		c.printStderr(c.describeDefault(ctx))
	}
	return err
}

// describeDefault says which customer commands act on, now that no profile is selected.
func (c *profilesCommand) describeDefault(ctx context.Context) string {
	conn, err := c.manager.Open(ctx, profile.DefaultName)
	if err != nil {
		return "No profile is selected now. Select one with `planday-connect profiles use NAME`."
	}
	return describeSelection(conn)
}

func describeSelection(conn *connection.Connection) string {
	return "Commands now use profile " + conn.Name + ", for " + conn.Portal.String() + "."
}
