// Package cli is the command line: one file for each command.
package cli

import (
	"errors"
	"os"
	"runtime/debug"

	"github.com/spf13/cobra"

	"planday-connect/internal/desktop"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/redact"
	"planday-connect/internal/text"
)

// release is the one place where the version is written, so that every way of building agrees on it.
const release = "0.1.0"

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range info.Settings {
			if setting.Key == "vcs.revision" {
				return release + " (" + setting.Value[:min(len(setting.Value), 7)] + ")"
			}
		}
	}
	return release
}

// Main runs the command line and returns the exit code.
func Main() int {
	a := &app{in: &desktop.Input{File: os.Stdin}, out: os.Stdout, errOut: os.Stderr, getenv: os.Getenv}
	cmd, err := a.root().ExecuteC()
	if _, explained := errors.AsType[*diagnose.Error](err); err != nil && !explained && a.manager == nil {
		// It is cobra's, and may quote an argument that is a token.
		err = diagnose.Usagef("%s", text.Safe(text.Truncate(redact.Text(err.Error()), 200))).WithHint("see `" + cmd.CommandPath() + " --help`")
	}
	return a.finish(err)
}

func (a *app) root() *cobra.Command {
	root := &cobra.Command{
		Use:   "planday-connect",
		Short: "Set up, demo and debug a connection to Planday",
		Long: `Set up, demo and debug a connection to Planday.

With no command, a wizard takes you from choosing scopes to verified claims.
This program is not affiliated with Planday.`,
		Example: `  planday-connect demo                       try it, with no account or network
  planday-connect                            connect to a portal
  planday-connect api hr/v1.0/departments    call the API`,
		Annotations: uses(signInFlags + " plain"),
		Version:     release,
		Args:        noCommand,
		RunE:        a.run(a.wizard),

		SilenceErrors:              true,
		SilenceUsage:               true,
		SuggestionsMinimumDistance: 2,
	}
	cobra.AddTemplateFunc("version", version) // So that only --version reads the build information.
	root.SetVersionTemplate("planday-connect {{version}}\n")
	cobra.MousetrapHelpText = "" // The wizard works when started from Explorer.
	a.addFlags(root)
	help := root.HelpFunc()
	root.SetHelpFunc(func(cmd *cobra.Command, args []string) {
		hideUnused(cmd)
		help(cmd, args)
	})
	for _, group := range []struct {
		title    string
		commands []*cobra.Command
	}{
		{"Connect:", []*cobra.Command{a.loginCommand(), a.scopesCommand(), a.profilesCommand()}},
		{"Use a connection:", []*cobra.Command{
			a.tokenCommand(), a.apiCommand(), a.statusCommand(), a.refreshCommand(), a.revokeCommand(), a.envCommand(), a.snippetCommand(),
		}},
		{"Demo and debug:", []*cobra.Command{a.demoCommand(), a.sandboxCommand(), a.inspectCommand(), a.doctorCommand()}},
	} {
		root.AddGroup(&cobra.Group{ID: group.title, Title: group.title})
		for _, cmd := range group.commands {
			cmd.GroupID = group.title
			root.AddCommand(cmd)
		}
	}
	root.AddCommand(a.completionCommand(), a.manCommand())
	return root
}

// noCommand refuses the arguments of a command whose only arguments are other commands.
func noCommand(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	hint := "see `" + cmd.CommandPath() + " --help`"
	if len(args[0]) > 15 { // Too long for a command, so perhaps a token.
		return diagnose.Usagef("that is not a command").WithHint(hint + "; to explain a token or an address, use `planday-connect inspect`")
	}
	if near := cmd.SuggestionsFor(args[0]); len(near) > 0 {
		hint = "did you mean `" + cmd.CommandPath() + " " + near[0] + "`?"
	}
	return diagnose.Usagef("%s is not a command", text.Quote(args[0])).WithHint(hint)
}

// takes accepts from least to most arguments. Unlike cobra's checks, it never repeats one.
func takes(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) >= least && len(args) <= most {
			return nil
		}
		return diagnose.Usagef("%s cannot take %s", cmd.Name(), text.Count(len(args), "argument")).WithHint("usage: " + cmd.UseLine())
	}
}
