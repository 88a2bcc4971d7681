package cli

import (
	"cmp"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

const (
	manEnvironment = `Besides the variables named above, PLANDAY_CONNECT_HOME sets the folder of saved
connections, and PLANDAY_APP_ID is another name for PLANDAY_CLIENT_ID. With no saved
profile, or with --from-env, commands use PLANDAY_REFRESH_TOKEN.
NO_COLOR, HTTPS_PROXY and NO_PROXY have their usual meanings.`
	manExitStatus = `0 done, 1 failed, 2 wrong usage or settings, 3 not connected,
4 a security check failed, 130 cancelled.`
)

type manCommand struct{ *app }

func newManCommand(a *app) *cobra.Command {
	c := &manCommand{app: a}
	return &cobra.Command{
		Use:     "man",
		Short:   "Print the man page",
		Example: "  planday-connect man | man -l -",
		Args:    exactArgs(0),
		Run:     c.run, // It needs no settings, so wrong ones must not stop it.
	}
}

// run writes the man page from the same text as --help. Cobra's generator
// would add a Markdown and a YAML library to the program for one page.
func (c *manCommand) run(cmd *cobra.Command, _ []string) {
	root := cmd.Root()
	var page manPage
	page.macro(`.TH PLANDAY\-CONNECT 1 "" "` + release + `"`)

	page.macro(".SH NAME")
	page.text(root.Name() + " - " + root.Short)
	page.macro(".SH SYNOPSIS")
	page.text(root.Name() + " [command] [flags]")
	page.macro(".SH DESCRIPTION")
	page.description(root)
	page.macro(".SH COMMANDS")
	page.subcommands(root)
	page.macro(".SH OPTIONS")
	root.PersistentFlags().VisitAll(page.option)
	page.macro(".SH ENVIRONMENT")
	page.text(manEnvironment)
	page.macro(".SH EXIT STATUS")
	page.text(manExitStatus)

	c.print(page.String())
}

// manPage builds a page in roff, with the macros of man(7).
type manPage struct{ strings.Builder }

// macro writes a line of roff as it is.
func (p *manPage) macro(line string) { p.WriteString(line + "\n") }

// text writes lines that roff must not interpret.
func (p *manPage) text(lines string) { p.macro(escapeRoff(lines)) }

func (p *manPage) description(cmd *cobra.Command) {
	p.text(cmp.Or(cmd.Long, cmd.Short+"."))
	p.macro(".PP")
	p.macro(".nf") // The examples keep their line breaks.
	p.text(cmd.Example)
	p.macro(".fi")
}

// subcommands writes a subsection for every command under parent, at any depth.
func (p *manPage) subcommands(parent *cobra.Command) {
	for _, cmd := range parent.Commands() {
		if !cmd.IsAvailableCommand() {
			continue
		}
		usage := parent.CommandPath() + " " + cmd.Use
		title := strings.TrimPrefix(usage, cmd.Root().Name()+" ")
		p.macro(".SS " + escapeRoff(title))
		p.description(cmd)
		cmd.LocalNonPersistentFlags().VisitAll(p.option)
		p.subcommands(cmd)
	}
}

func (p *manPage) option(flag *pflag.Flag) {
	if flag.Name == "help" {
		return
	}
	value, usage := pflag.UnquoteUsage(flag)
	name := strings.TrimSpace("--" + flag.Name + " " + value)
	if flag.Shorthand != "" {
		name = "-" + flag.Shorthand + ", " + name
	}
	p.macro(".TP")
	p.macro(".B " + escapeRoff(name))
	p.text(usage)
}

func escapeRoff(s string) string {
	return strings.NewReplacer(
		`\`, `\e`,
		"-", `\-`,
		"'", `\(aq`,
		"\n\n", "\n.sp\n",
		"\n.", "\n\\&.", // A dot at the start of a line would begin a macro.
	).Replace(s)
}
