package cli

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/text"
)

// anyLoopbackPort is where a sandbox listens unless --listen says otherwise.
const anyLoopbackPort = "127.0.0.1:0"

type sandboxCommand struct {
	*app
	autoApprove bool
	faults      []string
	tokens      []string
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
The PLANDAY_ variables describe a client, so the sandbox ignores them.

--token VALUE makes VALUE a refresh token that works from the start, for any
App ID and every scope that the sandbox takes. A second is the second portal's.

Replies are as bare as Planday's. Stderr has a line for each request, with the
true reason for each refusal, and names the mistakes that the client makes.
On loopback, it also serves:
  GET /sandbox/findings   those mistakes, and the scopes that were never used
  POST /sandbox/events    {"event":"NAME"} stages expire-tokens, revoke,
                          deactivate-admin, outage or rate-limit; restore-data
                          undoes every write, and reset clears the findings` + faultHelp(),
		Example: `  planday-connect sandbox --listen 127.0.0.1:9000
  planday-connect sandbox --auto-approve --fault rotation
  planday-connect sandbox --token my-test-token`,
		Annotations: flagsInHelp("listen client-id redirect-uri scope"),
		Args:        exactArgs(0),
		PreRun:      func(*cobra.Command, []string) { c.ignoreClientVariables() },
		RunE:        a.runE(c.run),
	}
	cmd.Flags().BoolVar(&c.autoApprove, "auto-approve", false, "approve every request without showing a page")
	cmd.Flags().StringArrayVar(&c.tokens, "token", nil, "a refresh token `VALUE` that works from the start; repeatable")
	addFaultFlag(cmd, &c.faults)
	cmd.SetHelpFunc(showSandboxHelp)
	return cmd
}

// ignoreClientVariables keeps the client's environment, which may well be wrong on purpose, from the sandbox.
func (c *sandboxCommand) ignoreClientVariables() {
	lookupEnv := c.lookupEnv
	c.lookupEnv = func(name string) (string, bool) {
		if strings.HasPrefix(name, "PLANDAY_") {
			return "", false
		}
		return lookupEnv(name)
	}
}

// showSandboxHelp rewords the shared flags, which here describe the server and take nothing from the environment.
func showSandboxHelp(cmd *cobra.Command, args []string) {
	shared := cmd.Root().PersistentFlags()
	shared.Lookup("client-id").Usage = "the only App `ID` to take"
	shared.Lookup("redirect-uri").Usage = "the only redirect `URL` to take"
	shared.Lookup("scope").Usage = "the only `SCOPES` to take; repeatable"
	cmd.Root().HelpFunc()(cmd, args)
}

func (c *sandboxCommand) run(ctx context.Context, _ []string) error {
	faults, err := parseFaults(c.faults)
	if err != nil {
		return err
	}
	if err := checkGivenTokens(c.tokens); err != nil {
		return err
	}
	address := cmp.Or(c.settings.Listen, anyLoopbackPort)
	log := sandbox.NewLog(c.stderr)
	server, stop, err := sandbox.Start(address, sandbox.Options{
		App:         c.registeredApp(),
		AutoApprove: c.autoApprove,
		Faults:      faults,
		Tokens:      c.tokens,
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

func checkGivenTokens(tokens []string) error {
	if len(tokens) > sandbox.MaxTokens() {
		return diagnose.Usagef("--token is given too often: the sandbox has %d portals", sandbox.MaxTokens()).
			WithHint("give at most one for each portal")
	}
	for i, token := range tokens {
		if strings.TrimSpace(token) == "" {
			return diagnose.Usagef("--token is empty").WithHint("give it any text, such as my-test-token")
		}
		if slices.Contains(tokens[:i], token) {
			return diagnose.Usagef("--token has the same value twice").WithHint("give each portal a token of its own")
		}
	}
	return nil
}

// registeredApp is the app that the sandbox accepts.
func (c *sandboxCommand) registeredApp() sandbox.App {
	registered := sandbox.App{ClientID: c.flags.ClientID, RedirectURI: c.flags.RedirectURI}
	if len(c.flags.Scopes) > 0 {
		registered.Scopes = c.settings.Scopes // The flag's, parsed.
	}
	return registered
}

func sandboxStartError(err error) error {
	failure := diagnose.Newf(diagnose.CannotListen, "the sandbox cannot start (%s)", text.Safe(err.Error()))
	if httpclient.IsPortInUse(err) {
		failure.CertainCause = "another program, perhaps another sandbox, listens on that port"
	} else {
		failure.Err = err
	}
	return failure.WithHint("give --listen another address or port, or leave it out to get a free port on loopback")
}
