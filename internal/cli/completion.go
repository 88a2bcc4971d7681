package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"planday-connect/internal/planday"
	"planday-connect/internal/store"
)

var shells = []string{"bash", "zsh", "fish", "powershell"}

type completionCommand struct{ *app }

func newCompletionCommand(a *app) *cobra.Command {
	c := &completionCommand{app: a}
	return &cobra.Command{
		Use:   "completion " + strings.Join(shells, "|"),
		Short: "Print a shell completion script",
		Long:  "Print a shell completion script. It completes API paths, scopes, profiles and\nfaults too.",
		Example: `  source <(planday-connect completion bash)
  planday-connect completion zsh > "${fpath[1]}/_planday-connect"
  planday-connect completion fish | source`,
		Args:      exactArgs(1),
		ValidArgs: shells,
		RunE:      c.run, // It needs no settings, so wrong ones must not stop it.
	}
}

func (c *completionCommand) run(cmd *cobra.Command, args []string) error {
	const withDescriptions = true
	root := cmd.Root()
	shell := args[0]
	switch shell {
	case "bash":
		return root.GenBashCompletionV2(c.stdout, withDescriptions)
	case "zsh":
		return root.GenZshCompletion(c.stdout)
	case "fish":
		return root.GenFishCompletion(c.stdout, withDescriptions)
	case "powershell":
		return root.GenPowerShellCompletionWithDesc(c.stdout)
	}
	return checkOneOf(shell, "a known shell", shells)
}

func completeFlag(cmd *cobra.Command, flag string, complete cobra.CompletionFunc) {
	if err := cmd.RegisterFlagCompletionFunc(flag, complete); err != nil {
		panic(err) // The flag's name is misspelled.
	}
}

func oneOf(choices ...string) cobra.CompletionFunc {
	return cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)
}

// completeScopes completes the last scope of a list separated by commas.
func completeScopes(_ *cobra.Command, _ []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
	earlierScopes := typed[:strings.LastIndex(typed, ",")+1]
	var choices []cobra.Completion
	for _, scope := range planday.Catalogue() {
		choice := earlierScopes + scope.Name
		if strings.HasPrefix(choice, typed) {
			choices = append(choices, cobra.CompletionWithDesc(choice, scope.Description))
		}
	}
	return choices, cobra.ShellCompDirectiveNoFileComp
}

// completeProfiles ignores errors, since a completion has nowhere to report them.
func (a *app) completeProfiles(*cobra.Command, []string, string) ([]cobra.Completion, cobra.ShellCompDirective) {
	profiles, err := store.Open(a.getenv)
	if err != nil {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	names, _ := profiles.Names()
	return names, cobra.ShellCompDirectiveNoFileComp
}
