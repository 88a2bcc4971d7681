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
  planday-connect demo --fault expired-code
  planday-connect demo --phone
  planday-connect demo --listen 192.168.1.20`,
		Annotations: flagsInHelp("scope no-browser listen phone timeout minimal prompt qr plain report"),
		Args:        withPhoneHint(exactArgs(0)),
		RunE:        a.runEWithQRCode(c.run),
	}
	addFaultFlag(cmd, &c.faults)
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
	address := cmp.Or(c.settings.Listen, anyLoopbackPort)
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
	settings := c.demoSettings(host, callbackPort.address)

	server, stop, err := sandbox.Start(address, sandbox.Options{
		Faults: faults,
		App:    sandbox.App{ClientID: settings.ClientID, RedirectURI: settings.RedirectURI},
	})
	if err != nil {
		return sandboxStartError(err)
	}
	defer stop()

	settings.Issuer = server.URL
	settings.APIURL = server.URL
	c.settings = settings.WithProfile(profile.Profile{})
	c.manager.Listen = callbackPort.Listen
	c.manager.Store = nil                       // The demo saves nothing.
	c.manager.Web.Transport = &http.Transport{} // No proxy can reach the sandbox.
	c.settings, err = c.runWizard(ctx, c.settings, &sandbox.Visitor{Pages: server.Pages()})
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

// demoSettings describes the demo's app, whose callback is on the sandbox's host.
// Only flags count: what the environment says about a real app has no bearing here.
func (c *demoCommand) demoSettings(host string, callback *net.TCPAddr) config.Settings {
	settings := c.settings
	settings.ClientID = cmp.Or(c.flags.ClientID, sandbox.AppID)
	if settings.Listen == "" {
		settings.RedirectURI = cmp.Or(c.flags.RedirectURI, fmt.Sprintf("http://localhost:%d/cb", callback.Port))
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
