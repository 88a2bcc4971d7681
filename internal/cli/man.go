package cli

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// manCommand writes the man page from the same text as --help. Cobra's generator
// would add a Markdown and a YAML library to the program for one page.
func (a *app) manCommand() *cobra.Command {
	return &cobra.Command{
		Use: "man", Short: "Print the man page", Example: "  planday-connect man | man -l -", Args: takes(0, 0),
		Run: func(cmd *cobra.Command, _ []string) { a.print(manPage(cmd.Root())) },
	}
}

func manPage(root *cobra.Command) string {
	var page strings.Builder
	roff := func(s string) string {
		s = strings.NewReplacer(`\`, `\e`, "-", `\-`, "'", `\(aq`, "\n\n", "\n.sp\n", "\n.", "\n\\&.").Replace(s)
		return s + "\n"
	}
	options := func(set *pflag.FlagSet) {
		set.VisitAll(func(flag *pflag.Flag) {
			value, usage := pflag.UnquoteUsage(flag)
			name := strings.TrimSpace("--" + flag.Name + " " + value)
			if flag.Shorthand != "" {
				name = "-" + flag.Shorthand + ", " + name
			}
			if flag.Name != "help" {
				page.WriteString(".TP\n.B " + roff(name) + roff(usage))
			}
		})
	}
	describe := func(cmd *cobra.Command) {
		page.WriteString(roff(cmp.Or(cmd.Long, cmd.Short+".")) + ".PP\n.nf\n" + roff(cmd.Example) + ".fi\n")
	}
	var commands func(parent *cobra.Command)
	commands = func(parent *cobra.Command) {
		for _, cmd := range parent.Commands() {
			if cmd.IsAvailableCommand() {
				page.WriteString(".SS " + roff(strings.TrimPrefix(parent.CommandPath()+" "+cmd.Use, root.Name()+" ")))
				describe(cmd)
				options(cmd.LocalNonPersistentFlags())
				commands(cmd)
			}
		}
	}

	fmt.Fprintf(&page, ".TH PLANDAY\\-CONNECT 1 \"\" \"%s\"\n.SH NAME\n%s", release, roff(root.Name()+" - "+root.Short))
	page.WriteString(".SH SYNOPSIS\n" + roff(root.Name()+" [command] [flags]") + ".SH DESCRIPTION\n")
	describe(root)
	page.WriteString(".SH COMMANDS\n")
	commands(root)
	page.WriteString(".SH OPTIONS\n")
	options(root.PersistentFlags())
	page.WriteString(".SH ENVIRONMENT\n" + roff(`Besides the variables named above, PLANDAY_CONNECT_HOME sets the folder of saved
connections, and NO_COLOR, HTTPS_PROXY and NO_PROXY have their usual meanings.`))
	page.WriteString(".SH EXIT STATUS\n" + roff(`0 done, 1 failed, 2 wrong usage or settings, 3 not connected,
4 a security check failed, 130 cancelled.`))
	return page.String()
}
