package doctor

import (
	"context"
	"strings"

	"planday-connect/config"
	"planday-connect/flow"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/profile"
	"planday-connect/internal/store"
)

func (c *checker) checkPort() {
	redirect, err := config.ParseRedirectURI(c.settings.RedirectURI)
	if err != nil {
		c.report("port", diagnose.Skip, "there is no valid redirect URL")
		return
	}

	route, err := c.client.TryRoute(flow.Options{
		RedirectURI: redirect,
		Listen:      c.settings.Listen,
		PasteOnly:   c.settings.PasteOnly,
		Certificate: c.settings.Certificate,
	})
	if err == nil && len(route.Addresses) == 0 {
		c.report("port", diagnose.Skip, "nothing will listen, so the sign-in ends with a paste")
		return
	}
	c.reportResult("port", err, diagnose.Fail, "free: "+strings.Join(route.Addresses, " and "))
}

func (c *checker) checkFolder(ctx context.Context) {
	err := c.manager.Store.TryFolder(ctx)
	c.reportResult("storage", err, diagnose.Fail, c.manager.Store.Dir+" is writable")
}

func (c *checker) checkKeyring(ctx context.Context) {
	if c.settings.Store == profile.StoreFile {
		c.report("keyring", diagnose.Skip, "not used with --store file")
		return
	}

	err := c.manager.Store.TryKeyring(ctx)
	if diagnose.Is(err, diagnose.Storage) {
		c.report("keyring", diagnose.Skip, "not tried, because of the failure above")
		return
	}
	if err != nil && c.settings.Store == profile.StoreAuto {
		c.report("keyring", diagnose.Warn, err.Error()+", so a refresh token would go into a file only you can read")
		return
	}
	c.reportResult("keyring", err, diagnose.Fail, store.KeyringName()+" takes secrets")
}
