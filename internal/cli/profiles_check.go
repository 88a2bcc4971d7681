package cli

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
)

const progressBarWidth = 20

type checkJSON struct {
	Name   string                 `json:"name"`
	Status connection.CheckStatus `json:"status"`
	Portal *planday.Portal        `json:"portal"`
	Reason string                 `json:"reason,omitempty"`
	Next   string                 `json:"next,omitempty"`
}

func newProfilesCheckCommand(c *profilesCommand) *cobra.Command {
	return &cobra.Command{
		Use:   "check",
		Short: "Try every saved connection, and say who must reconnect",
		Long: `Refresh every saved connection, and say which customers must reconnect.

The exit code is 3 if any connection is refused or damaged. Otherwise it is 1 if
any could not be checked.`,
		Example: `  planday-connect profiles check
  planday-connect profiles check --json | jq '.[] | select(.status != "ok")'`,
		Annotations: flagsInHelp(networkFlags, "json plain"),
		Args:        exactArgs(0),
		RunE:        c.runE(c.runCheck),
	}
}

func (c *profilesCommand) runCheck(ctx context.Context, _ []string) error {
	if _, err := c.openProfiles(); err != nil {
		return err
	}
	c.warnOfLeftFiles()
	results, err := c.checkWithProgress(ctx)
	if err != nil {
		return err
	}

	entries := make([]checkJSON, len(results))
	for i, result := range results {
		entries[i] = newCheckEntry(result)
		c.warnIfRescued(result)
	}
	if err := c.printChecks(entries); err != nil {
		return err
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return checkError(entries, results)
}

func (c *profilesCommand) checkWithProgress(ctx context.Context) ([]connection.CheckResult, error) {
	const isShared = false // Nothing goes down a pipe until the end.
	bar := c.startProgress(isShared)
	defer bar.clear()

	stop := context.AfterFunc(ctx, func() {
		c.notify("waiting for the refreshes that were already sent, so that no token is lost")
	})
	defer stop()

	return c.manager.CheckAll(ctx, func(progress connection.CheckProgress) {
		done, total := progress.Done, progress.Total
		if total == 0 || ctx.Err() != nil {
			return
		}
		line := fmt.Sprintf("Checked %d of %s", done, text.Count(total, "connection"))
		if bar.inPlace {
			filled := progressBarWidth * done / total
			line = "[" + strings.Repeat("#", filled) + strings.Repeat("-", progressBarWidth-filled) + "] " + line
		}
		bar.show(line, done == total)
	})
}

// warnIfRescued says on stderr where a token went, since a script may pass over the rest of the output.
func (c *profilesCommand) warnIfRescued(result connection.CheckResult) {
	if result.Err != nil && diagnose.From(result.Err).Rescue != nil {
		c.warn("profile " + result.Name + ": " + diagnose.Explain(result.Err).Line())
	}
}

func newCheckEntry(result connection.CheckResult) checkJSON {
	entry := checkJSON{Name: result.Name, Status: result.Status, Portal: result.Portal}
	if result.Err == nil {
		return entry
	}
	diagnosis := diagnose.Explain(result.Err)
	entry.Reason = diagnosis.What
	entry.Next = diagnosis.Next
	return entry
}

func (c *profilesCommand) printChecks(entries []checkJSON) error {
	if c.flags.json {
		return printJSON(c.app, entries)
	}
	if len(entries) == 0 {
		c.printStderr(noProfilesNotice)
		return nil
	}

	working := withStatus(entries, connection.CheckOK)
	c.print(checkTable(entries))
	c.print(checkSection("Working, with a warning:", working))
	c.print(checkSection("Could not be checked:", withStatus(entries, connection.CheckUnreachable)))
	c.print(checkSection("Must reconnect:", withStatus(entries, connection.CheckRefused)))
	c.print(fmt.Sprintf("\nWorking: %d of %s.\n", len(working), text.Count(len(entries), "connection")))
	return nil
}

func checkTable(entries []checkJSON) string {
	lines := []string{"PROFILE\tSTATUS\tPORTAL"}
	for _, entry := range entries {
		lines = append(lines, fmt.Sprintf("%s\t%s\t%s", entry.Name, entry.Status, entry.Portal))
	}
	return formatTable(lines)
}

// checkSection gives each entry's reason and next step. Entries that share both are listed above them together.
func checkSection(title string, entries []checkJSON) string {
	var explanations []string
	customers := map[string][]string{}
	for _, entry := range entries {
		if entry.Reason == "" {
			continue
		}
		explanation := fmt.Sprintf("    %s\n    %s\n", text.Safe(entry.Reason), text.Safe(entry.Next))
		if customers[explanation] == nil {
			explanations = append(explanations, explanation)
		}
		customers[explanation] = append(customers[explanation], fmt.Sprintf("  %s (%s)\n", entry.Name, entry.Portal))
	}
	if len(explanations) == 0 {
		return ""
	}

	var section strings.Builder
	section.WriteString("\n" + title + "\n")
	for _, explanation := range explanations {
		section.WriteString(strings.Join(customers[explanation], "") + explanation)
	}
	return section.String()
}

func withStatus(entries []checkJSON, status connection.CheckStatus) []checkJSON {
	var matching []checkJSON
	for _, entry := range entries {
		if entry.Status == status {
			matching = append(matching, entry)
		}
	}
	return matching
}

// checkError returns the failure that sets the exit code, if there is one.
func checkError(entries []checkJSON, results []connection.CheckResult) error {
	total := text.Count(len(entries), "connection")
	if refused := withStatus(entries, connection.CheckRefused); len(refused) > 0 {
		failure := diagnose.Newf(diagnose.MustReconnect, "%d of %s cannot be used", len(refused), total)
		failure.CertainCause = refusalCauses(results)
		return failure
	}
	if unreachable := withStatus(entries, connection.CheckUnreachable); len(unreachable) > 0 {
		return diagnose.Newf(diagnose.NotAllChecked, "%d of %s could not be checked", len(unreachable), total)
	}
	return nil
}

// refusalCauses gives the likeliest cause of each kind of refusal, so that a damaged file is not blamed on the server.
func refusalCauses(results []connection.CheckResult) string {
	var causes []string
	for _, result := range results {
		if result.Status != connection.CheckRefused {
			continue
		}
		likeliest := diagnose.Explain(result.Err).Causes
		if len(likeliest) > 0 && !slices.Contains(causes, likeliest[0]) {
			causes = append(causes, likeliest[0])
		}
	}
	return strings.Join(causes, "; for another connection, ")
}
