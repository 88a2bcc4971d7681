package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/store"
	"planday-connect/internal/text"
)

func (a *app) completionCommand() *cobra.Command {
	shells := []string{"bash", "zsh", "fish", "powershell"}
	return &cobra.Command{
		Use:   "completion " + strings.Join(shells, "|"),
		Short: "Print a shell completion script",
		Long:  "Print a shell completion script. It completes scopes, profiles and faults too.",
		Example: `  source <(planday-connect completion bash)
  planday-connect completion zsh > "${fpath[1]}/_planday-connect"
  planday-connect completion fish | source`,
		Args:      takes(1, 1),
		ValidArgs: shells,
		RunE: func(cmd *cobra.Command, args []string) error {
			switch root := cmd.Root(); args[0] {
			case "bash":
				return root.GenBashCompletionV2(a.out, true)
			case "zsh":
				return root.GenZshCompletion(a.out)
			case "fish":
				return root.GenFishCompletion(a.out, true)
			case "powershell":
				return root.GenPowerShellCompletionWithDesc(a.out)
			}
			return diagnose.Usagef("there is no completion for %s", text.Quote(args[0])).WithHint("choose one of " + strings.Join(shells, ", "))
		},
	}
}

func complete(cmd *cobra.Command, flag string, with cobra.CompletionFunc) {
	if err := cmd.RegisterFlagCompletionFunc(flag, with); err != nil {
		panic(err) // The flag's name is misspelled.
	}
}

func oneOf(choices ...string) cobra.CompletionFunc {
	return cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)
}

// completeScopes completes the last scope of a list separated by commas.
func completeScopes(_ *cobra.Command, _ []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
	before := typed[:strings.LastIndex(typed, ",")+1]
	var choices []cobra.Completion
	for _, scope := range planday.Catalogue() {
		if strings.HasPrefix(before+scope.Name, typed) {
			choices = append(choices, cobra.CompletionWithDesc(before+scope.Name, scope.Description))
		}
	}
	return choices, cobra.ShellCompDirectiveNoFileComp
}

func (a *app) completeProfiles(*cobra.Command, []string, string) ([]cobra.Completion, cobra.ShellCompDirective) {
	var names []string
	if files, err := store.Open(a.getenv); err == nil {
		names, _ = files.Names() // A completion has nowhere to report to.
	}
	return names, cobra.ShellCompDirectiveNoFileComp
}
