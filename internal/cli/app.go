package cli

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"net"
	"os"
	"os/signal"
	"strings"
	"sync"
	"syscall"

	"github.com/spf13/cobra"

	"planday-connect/config"
	"planday-connect/internal/connection"
	"planday-connect/internal/desktop"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/profile"
	"planday-connect/internal/store"
	"planday-connect/internal/text"
)

// app is one run of the program.
type app struct {
	in          *desktop.Input
	out, errOut *os.File
	getenv      func(string) string
	flags       flags

	settings config.Settings
	manager  *connection.Manager
	facts    func() desktop.Facts
	checks   diagnose.Checks // For --report.
	outErr   error
}

// run returns a cobra handler that validates the settings and then calls do.
func (a *app) run(do func(ctx context.Context, args []string) error) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		if err := a.prepare(); err != nil {
			return err
		}
		return do(interruptible(cmd.Context()), args)
	}
}

// interruptible returns a context that ends on ctrl+c, SIGTERM or a hang-up, for the rest of the process.
func interruptible(ctx context.Context) context.Context {
	ctx, _ = signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	return ctx
}

func (a *app) prepare() (err error) {
	if a.settings, err = a.flags.WithEnv(a.getenv); err != nil {
		return err
	}
	if a.settings.Certificate, err = loadCertificate(a.flags.tlsCert, a.flags.tlsKey); err != nil {
		return err
	}
	var roots *x509.CertPool
	if a.flags.caFile != "" {
		if roots, err = httpclient.Roots(a.flags.caFile); err != nil {
			return diagnose.Usagef("--ca-file cannot be read: %s", text.Safe(err.Error())).
				WithHint("pass --ca-file a PEM file, which starts with -----BEGIN CERTIFICATE-----")
		}
	}
	client := httpclient.New(roots)
	if a.flags.verbose {
		client.Trace.OnEntry = func(e httpclient.Entry) {
			a.say(client.Trace.Format(e, a.flags.showSecrets) + "$ " + client.Trace.Curl(e, a.flags.showSecrets) + "\n\n")
		}
	}
	a.facts = sync.OnceValue(func() desktop.Facts { return desktop.Detect(a.getenv) })
	a.manager = &connection.Manager{Web: client, Rand: rand.Reader, Listen: net.Listen, Notify: a.warn}
	return nil
}

func loadCertificate(certFile, keyFile string) (*tls.Certificate, error) {
	if certFile == "" && keyFile == "" {
		return nil, nil // None was asked for.
	}
	const hint = "pass both --tls-cert and --tls-key, as PEM files that belong together"
	if certFile == "" || keyFile == "" {
		return nil, diagnose.Usagef("a certificate and its key go together").WithHint(hint)
	}
	cert, certErr := httpclient.ReadPEM(certFile)
	key, keyErr := httpclient.ReadPEM(keyFile)
	pair, pairErr := tls.X509KeyPair(cert, key)
	if err := cmp.Or(certErr, keyErr, pairErr); err != nil {
		return nil, diagnose.Usagef("the certificate cannot be used: %s", text.Safe(err.Error())).WithHint(hint)
	}
	return &pair, nil
}

// useStore opens the saved connections and settles which profile is meant.
// Only a lost selection leaves a usable profile name behind its error.
func (a *app) useStore() (err error) {
	if a.manager.Store, err = store.Open(a.getenv); err == nil && a.settings.Profile == "" {
		a.settings.Profile, err = a.manager.Store.Selected()
	}
	return err
}

// useProfile completes the settings from the profile, if there is one. A profile
// that cannot be read only warns: it must not stand in the way of a new sign-in.
func (a *app) useProfile(ctx context.Context) error {
	var saved profile.Profile
	err := a.useStore()
	if err == nil {
		saved, err = a.manager.Store.Load(ctx, a.settings.Profile)
	}
	a.settings = a.settings.WithProfile(saved)
	switch {
	case diagnose.Is(err, diagnose.Damaged), diagnose.Is(err, diagnose.DamagedSelection), diagnose.Is(err, diagnose.Storage):
		a.warn(err.Error())
	case !diagnose.Is(err, diagnose.NotConnected):
		return err
	}
	return nil
}

// connection opens the saved connection that the command is about.
func (a *app) connection(ctx context.Context) (*connection.Connection, error) {
	if err := a.useStore(); err != nil {
		return nil, err
	}
	c, err := a.manager.Open(ctx, a.settings.Profile)
	if err != nil {
		return nil, err
	}
	given := a.settings
	a.settings = c.Settings()
	for _, other := range []struct{ name, given, saved string }{{"issuer", given.Issuer, c.Issuer}, {"API", given.APIURL, c.APIURL}} {
		if other.given != "" && other.given != other.saved {
			return nil, diagnose.Usagef("profile %s was saved for the %s %s, so its tokens do not go to %s", c.Name, other.name, other.saved, other.given).
				WithHint("unset --issuer, --api-url, PLANDAY_ISSUER and PLANDAY_API_URL, or sign in there under another --profile")
		}
	}
	if given.ClientID != "" && !strings.EqualFold(given.ClientID, c.ClientID) {
		a.warn("profile " + c.Name + " belongs to the App ID " + c.ClientID + ", which is used instead of the one given")
	}
	return c, nil
}

func (a *app) desktop() desktop.Desktop {
	return desktop.Desktop{Getenv: a.getenv, Facts: a.facts(), Terminal: a.out}
}
