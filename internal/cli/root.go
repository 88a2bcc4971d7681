// Package cli is the command line. Each command has a file, with its cobra declaration at the top and its run method
// below. The app type holds what they share.
package cli

import (
	"fmt"
	"os"
	"runtime"
	"runtime/debug"

	"github.com/spf13/cobra"

	"planday-connect/internal/desktop"
)

// release is the one place where the version is written, so that every way of building agrees on it.
const release = "0.4.0"

// Main runs the command line and returns the exit code.
func Main() int {
	a := &app{
		stdin:     &desktop.Input{File: os.Stdin},
		stdout:    os.Stdout,
		stderr:    os.Stderr,
		lookupEnv: os.LookupEnv,
	}
	cmd, err := newRootCommand(a).ExecuteC()
	if err != nil && !a.initialized() {
		err = asUsageError(cmd, err)
	}
	return a.finish(err)
}

func newRootCommand(a *app) *cobra.Command {
	wizard := &wizardCommand{app: a}
	root := &cobra.Command{
		Use:   "planday-connect",
		Short: "Set up, demo and debug a connection to Planday",
		Long: `Set up, demo and debug a connection to Planday. Not affiliated with Planday.

With no command, a wizard helps you choose scopes, sign in and check the result.`,
		Example: `  planday-connect demo                       try it, with no account or network
  planday-connect                            connect to a portal
  planday-connect api hr/v1.0/departments    call the API
  planday-connect help flags                 list every flag`,
		Annotations: flagsInHelp("client-id redirect-uri scope plain"),
		Version:     release,
		Args:        withPhoneHint(rejectUnknownCommand),
		RunE:        a.runEWithQRCode(wizard.run),

		SilenceErrors:              true,
		SilenceUsage:               true,
		SuggestionsMinimumDistance: maxTypoDistance,
	}
	cobra.MousetrapHelpText = ""              // The wizard works when started from Explorer.
	cobra.AddTemplateFunc("version", version) // So that only --version reads the build information.
	root.SetVersionTemplate("planday-connect {{version}}\n")

	a.addSharedFlags(root)
	addStepFlag(root, &wizard.step)
	root.SetFlagErrorFunc(suggestFlag)
	hideIrrelevantFlags(root)
	addCommands(root, a)
	rejectUnknownTopics(root)
	adaptExamples(root, runtime.GOOS)
	return root
}

func addCommands(root *cobra.Command, a *app) {
	addGroup(root, "Connect:",
		newLoginCommand(a),
		newScopesCommand(a),
		newOperationsCommand(a),
		newProfilesCommand(a),
	)
	addGroup(root, "Use a connection:",
		newTokenCommand(a),
		newAPICommand(a),
		newStatusCommand(a),
		newRefreshCommand(a),
		newRevokeCommand(a),
		newEnvCommand(a),
		newSnippetCommand(a),
	)
	addGroup(root, "Demo and debug:",
		newDemoCommand(a),
		newSandboxCommand(a),
		newInspectCommand(a),
		newDoctorCommand(a),
	)
	root.AddCommand(newCompletionCommand(a), newManCommand(a), newLogoutCommand(), newFlagsTopic(root))
}

// addGroup adds commands that the help lists under one title.
func addGroup(root *cobra.Command, title string, commands ...*cobra.Command) {
	root.AddGroup(&cobra.Group{ID: title, Title: title})
	for _, cmd := range commands {
		cmd.GroupID = title
		cmd.SuggestFor = otherWords[cmd.Name()]
		root.AddCommand(cmd)
	}
}

// version returns the release, with the commit if the build recorded one.
func version() string {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return release
	}
	for _, setting := range info.Settings {
		if setting.Key == "vcs.revision" {
			return fmt.Sprintf("%s (%.7s)", release, setting.Value)
		}
	}
	return release
}
