package cli

import (
	"cmp"
	"context"
	"fmt"
	"net"
	"net/http"
	"strings"

	"github.com/spf13/cobra"

	"planday-connect/config"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/profile"
	"planday-connect/internal/sandbox"
)

type demoCommand struct {
	*app
	faults []string
	step   bool
}

func newDemoCommand(a *app) *cobra.Command {
	c := &demoCommand{app: a}
	cmd := &cobra.Command{
		Use:   "demo",
		Short: "Try the wizard against a built-in sandbox",
		Long: `Try the wizard against a built-in sandbox. It needs no account, network or
browser, and touches no saved connection.

With --phone, or m on the Authorize screen, a phone on the same network can scan
the QR code, give consent and paste the address it ends on. With --listen and
one of this machine's addresses, it is sent straight back instead.` + faultHelp(),
		Example: `  planday-connect demo
  planday-connect demo --step
  planday-connect demo --fault expired-code
  planday-connect demo --phone
  planday-connect demo --listen 192.168.1.20`,
		Annotations: flagsInHelp("scope no-browser listen phone timeout minimal prompt qr plain report"),
		Args:        withPhoneHint(exactArgs(0)),
		RunE:        a.runEWithQRCode(c.run),
	}
	addFaultFlag(cmd, &c.faults)
	addStepFlag(cmd, &c.step)
	return cmd
}

func (c *demoCommand) run(ctx context.Context, _ []string) error {
	faults, err := parseFaults(c.faults)
	if err != nil {
		return err
	}
	if err := c.checkUsage(); err != nil {
		return err
	}
	return c.runDemo(ctx, demoOptions{settings: c.settings, named: c.flags.Settings, faults: faults, step: c.step})
}

// demoOptions are what the demo starts from.
type demoOptions struct {
	settings config.Settings
	named    config.Settings // From flags alone: what the environment says about a real app has no bearing here.
	faults   []sandbox.Fault
	step     bool
}

func (a *app) runDemo(ctx context.Context, o demoOptions) error {
	address := cmp.Or(o.settings.Listen, anyLoopbackPort)
	host, _, _ := net.SplitHostPort(address) // The settings are validated.
	if host == "" || net.ParseIP(host).IsUnspecified() {
		return diagnose.Usagef("the demo needs the one address that a phone should use").
			WithHint("pass --listen with " + describeLocalAddresses())
	}
	callbackPort, err := holdPort(host)
	if err != nil {
		return sandboxStartError(err)
	}
	defer callbackPort.Release()
	settings := o.appSettings(host, callbackPort.address)
	clock := new(sandbox.Clock)

	server, stop, err := sandbox.Start(address, sandbox.Options{
		Faults: o.faults,
		Now:    clock.Now,
		App:    sandbox.App{ClientID: settings.ClientID, RedirectURI: settings.RedirectURI},
	})
	if err != nil {
		return sandboxStartError(err)
	}
	defer stop()

	settings.Issuer = server.URL
	settings.APIURL = server.URL
	settings = settings.WithProfile(profile.Profile{})

	a.manager.Listen = callbackPort.Listen
	a.manager.Store = nil                       // The demo saves nothing.
	a.manager.Web.Transport = &http.Transport{} // No proxy can reach the sandbox.
	a.manager.Web.Now = clock.Now

	visitor := &sandbox.Visitor{Pages: server.Pages(), Clock: clock, Disconnect: server.Disconnect}
	entered, err := a.runWizard(ctx, wizardOptions{settings: settings, visitor: visitor, step: o.step})
	a.settings = entered // For --report.
	return err
}

func (c *demoCommand) checkUsage() error {
	if c.flags.Issuer != "" || c.flags.APIURL != "" {
		return diagnose.Usagef("the demo always uses its own sandbox").
			WithHint("leave out --issuer and --api-url, or leave out demo")
	}
	if !c.isInteractive() {
		const hint = "in a script, run `planday-connect sandbox --auto-approve` " +
			"and sign in to it with `planday-connect login --issuer URL`"
		return diagnose.Usagef("the demo needs a terminal").WithHint(hint)
	}
	return nil
}

// appSettings describes the demo's app, whose callback is on the sandbox's host.
func (o demoOptions) appSettings(host string, callback *net.TCPAddr) config.Settings {
	settings := o.settings
	settings.ClientID = cmp.Or(o.named.ClientID, sandbox.AppID)
	if settings.Listen == "" {
		settings.RedirectURI = cmp.Or(o.named.RedirectURI, fmt.Sprintf("http://localhost:%d/cb", callback.Port))
	} else {
		settings.Listen = callback.String()
		settings.RedirectURI = "http://" + callback.String() + "/cb"
	}
	// A phone that must reach the callback's host can reach the page there too.
	if strings.HasPrefix(settings.Phone, ":") && !callback.IP.IsLoopback() {
		settings.Phone = net.JoinHostPort(host, strings.TrimPrefix(settings.Phone, ":"))
	}
	if len(settings.Scopes) == 0 {
		settings.Scopes = []string{"employee:read", "shift:read"}
	}
	return settings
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
