package cli

import (
	"cmp"
	"context"
	"net"
	"net/http"
	"strings"

	"github.com/spf13/cobra"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/profile"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/text"
)

func (a *app) demoCommand() *cobra.Command {
	var faults []string
	cmd := &cobra.Command{
		Use:   "demo",
		Short: "Try the wizard against a built-in sandbox",
		Long: `Try the wizard against a built-in sandbox. It needs no account, network or
browser, and touches no saved connection.

With --listen and one of this machine's addresses, a phone on the same network
can scan the QR code and give consent.` + faultHelp(),
		Example: `  planday-connect demo
  planday-connect demo --fault expired-code
  planday-connect demo --listen 192.168.1.20`,
		Annotations: uses("scope no-browser listen timeout minimal qr plain report"),
		Args:        takes(0, 0),
		RunE:        a.run(func(ctx context.Context, _ []string) error { return a.demo(ctx, faults) }),
	}
	addFaultFlag(cmd, &faults)
	return cmd
}

func (a *app) demo(ctx context.Context, faultNames []string) error {
	faults, err := parseFaults(faultNames)
	switch {
	case err != nil:
		return err
	case a.flags.Issuer != "" || a.flags.APIURL != "":
		return diagnose.Usagef("the demo always uses its own sandbox").WithHint("leave out --issuer and --api-url, or leave out demo")
	case !a.interactive():
		return diagnose.Usagef("the demo needs a terminal").
			WithHint("in a script, run `planday-connect sandbox --auto-approve` and sign in to it with `planday-connect login --issuer URL`")
	}
	address := cmp.Or(a.settings.Listen, "127.0.0.1:0")
	machine, _, _ := net.SplitHostPort(address) // The settings are validated.
	if machine == "" || net.ParseIP(machine).IsUnspecified() {
		return diagnose.Usagef("the demo needs the one address that a phone should use").WithHint("pass --listen with " + ownAddresses())
	}
	callback, err := freeAddress(machine)
	if err != nil {
		return cannotServe(err)
	}

	// Whatever the environment says about a real app has no bearing here.
	s := a.settings
	s.ClientID, s.RedirectURI, s.Listen = cmp.Or(a.flags.ClientID, sandbox.AppID), "http://"+callback+"/cb", callback
	if a.settings.Listen == "" {
		s.RedirectURI, s.Listen = cmp.Or(a.flags.RedirectURI, strings.Replace(s.RedirectURI, machine, "localhost", 1)), ""
	}
	if len(s.Scopes) == 0 {
		s.Scopes = []string{"employee:read", "shift:read"} // One more, and the QR code would outgrow 80x24.
	}
	server, stop, err := sandbox.Start(address, sandbox.Options{Faults: faults, App: sandbox.App{ClientID: s.ClientID, RedirectURI: s.RedirectURI}})
	if err != nil {
		return cannotServe(err)
	}
	defer stop()
	s.Issuer, s.APIURL = server.URL, server.URL
	a.settings, a.manager.Store = s.WithProfile(profile.Profile{}), nil
	a.manager.Web.Transport = &http.Transport{} // No proxy can reach the sandbox.
	_, err = a.guide(ctx, &sandbox.Visitor{})
	return err
}

func freeAddress(machine string) (string, error) {
	listener, err := net.Listen("tcp", net.JoinHostPort(machine, "0"))
	if err != nil {
		return "", err
	}
	return listener.Addr().String(), listener.Close()
}

func cannotServe(err error) error {
	return diagnose.Newf(diagnose.CannotListen, "the sandbox cannot start (%s)", text.Safe(err.Error())).
		WithLikelyCause("the port is taken").WithHint("leave out --listen, or give it a free port on " + ownAddresses())
}

func ownAddresses() string {
	addresses, _ := net.InterfaceAddrs() // They are only suggestions.
	var own []string
	for _, address := range addresses {
		if network, ok := address.(*net.IPNet); ok && network.IP.To4() != nil && !network.IP.IsLoopback() {
			own = append(own, network.IP.String())
		}
	}
	return cmp.Or(strings.Join(own, " or "), "an address of this machine")
}
