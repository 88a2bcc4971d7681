package cli

import (
	"cmp"
	"context"
	"net"
	"strings"

	"github.com/spf13/cobra"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/text"
)

// anyLoopbackPort is where a sandbox listens unless --listen says otherwise.
const anyLoopbackPort = "127.0.0.1:0"

type sandboxCommand struct {
	*app
	autoApprove bool
	faults      []string
}

func newSandboxCommand(a *app) *cobra.Command {
	c := &sandboxCommand{app: a}
	cmd := &cobra.Command{
		Use:   "sandbox",
		Short: "Serve an offline stand-in for Planday",
		Long: `Serve an offline stand-in for Planday's identity server and API, until ctrl+c.
The first line on stdout is its base URL.

It takes any UUID as an App ID, any redirect URL on loopback, and every scope.
With --client-id, --redirect-uri or --scope, it takes only those.

Replies are as bare as Planday's. Stderr has a line for each request, with the
true reason for each refusal, and names the mistakes that the client makes.
On loopback, it also serves:
  GET /sandbox/findings   those mistakes, and the scopes that were never used
  POST /sandbox/events    {"event":"NAME"} stages expire-tokens, revoke,
                          deactivate-admin, outage or rate-limit; or reset` + faultHelp(),
		Example: `  planday-connect sandbox --listen 127.0.0.1:9000
  planday-connect sandbox --auto-approve --fault rotation`,
		Annotations: flagsInHelp("listen client-id redirect-uri scope"),
		Args:        exactArgs(0),
		RunE:        a.runE(c.run),
	}
	cmd.Flags().BoolVar(&c.autoApprove, "auto-approve", false, "approve every request without showing a page")
	addFaultFlag(cmd, &c.faults)
	return cmd
}

func (c *sandboxCommand) run(ctx context.Context, _ []string) error {
	faults, err := parseFaults(c.faults)
	if err != nil {
		return err
	}
	address := cmp.Or(c.settings.Listen, anyLoopbackPort)
	log := sandbox.NewLog(c.stderr)
	server, stop, err := sandbox.Start(address, sandbox.Options{
		App:         c.registeredApp(),
		AutoApprove: c.autoApprove,
		Faults:      faults,
		Log:         log.Print,
	})
	if err != nil {
		log.Close(nil)
		return sandboxStartError(err)
	}

	clientID := text.ShellQuote(text.Safe(cmp.Or(c.flags.ClientID, sandbox.AppID)))
	c.print(server.URL + "\n")
	log.Print("The sandbox is running. Sign in to it with:")
	log.Print("  planday-connect --profile sandbox --issuer " + server.URL + " --client-id " + clientID)

	<-ctx.Done()
	stop()
	log.Close(server.Report().Lines())
	return nil
}

// registeredApp is the app that the sandbox accepts. Only flags count: the environment
// describes the client, which may well be wrong on purpose.
func (c *sandboxCommand) registeredApp() sandbox.App {
	registered := sandbox.App{ClientID: c.flags.ClientID, RedirectURI: c.flags.RedirectURI}
	if len(c.flags.Scopes) > 0 {
		registered.Scopes = c.settings.Scopes // The flag's, parsed.
	}
	return registered
}

func sandboxStartError(err error) error {
	return diagnose.Newf(diagnose.CannotListen, "the sandbox cannot start (%s)", text.Safe(err.Error())).
		WithLikelyCause("the port is taken").
		WithHint("leave out --listen, or give it a free port on " + describeLocalAddresses())
}

// describeLocalAddresses words the addresses that another device could reach this machine on.
func describeLocalAddresses() string {
	addresses, _ := net.InterfaceAddrs() // They are only suggestions.
	var reachable []string
	for _, address := range addresses {
		network, ok := address.(*net.IPNet)
		if ok && network.IP.To4() != nil && !network.IP.IsLoopback() {
			reachable = append(reachable, network.IP.String())
		}
	}
	if len(reachable) == 0 {
		return "an address of this machine"
	}
	return strings.Join(reachable, " or ")
}
