package cli

import (
	"context"
	"slices"

	"github.com/spf13/cobra"

	"planday-connect/config"
	"planday-connect/internal/planday"
	"planday-connect/internal/profile"
	"planday-connect/internal/snippet"
)

const (
	placeholderAppID = "00000000-0000-0000-0000-000000000000"
	guideName        = "guide"
)

var snippetNames = slices.Concat(snippet.Languages, []string{guideName})

type snippetCommand struct {
	*app
	clientOnly bool
}

func newSnippetCommand(a *app) *cobra.Command {
	c := &snippetCommand{app: a}
	cmd := &cobra.Command{
		Use:   "snippet curl|go|node|python|html|guide",
		Short: "Print working code for your own system, or a guide for a customer",
		Long: `Print code for your own system. It needs no library, and holds no secret.

go, node, python or curl prints a whole program, filled in with your settings.
Its steps are authorize, exchange, refresh, call and revoke. All but curl also
have serve, which runs the whole flow in a browser.

With --client, go, node or python prints only the API client, to ship in your
product. Your code passes in the App ID and a token store. A script can call
from_env instead, which reads the two variables that env prints.

html prints a connect button. guide prints a page in Markdown that tells a
customer's administrator how to connect your app.`,
		Example: `  planday-connect snippet python > planday.py
  eval "$(planday-connect env --format sh)" && python3 planday.py call
  python3 planday.py serve
  planday-connect snippet node --client > planday.mjs
  planday-connect snippet guide --scope employee:read > connect.md`,
		Annotations: flagsInHelp(appFlags),
		Args:        exactArgs(1),
		ValidArgs:   snippetNames,
		RunE:        a.runE(c.run),
	}
	cmd.Flags().BoolVar(&c.clientOnly, "client", false, "print only the API client (go, node or python)")
	return cmd
}

func (c *snippetCommand) run(ctx context.Context, args []string) error {
	source, err := c.source(ctx, args[0])
	if err != nil {
		return err
	}
	c.print(source)
	return nil
}

func (c *snippetCommand) source(ctx context.Context, name string) (string, error) {
	if c.clientOnly {
		if err := checkOneOf(name, "a language that has a client", snippet.ClientLanguages); err != nil {
			return "", err
		}
		return snippet.Client(name)
	}

	if err := checkOneOf(name, "a snippet", snippetNames); err != nil {
		return "", err
	}
	saved, err := c.applyProfile(ctx)
	if err != nil {
		return "", err
	}
	if c.settings.ClientID == "" {
		c.settings.ClientID = placeholderAppID
		c.warn("no App ID is set, so zeros stand in for it; pass --client-id, or sign in first")
	}
	settings, err := c.settings.WithApp()
	if err != nil {
		return "", err
	}

	if name == guideName {
		return c.guide(settings)
	}
	return c.program(ctx, name, settings, saved)
}

func (c *snippetCommand) guide(settings config.Settings) (string, error) {
	if len(planday.APIScopes(settings.Scopes)) == 0 {
		c.warn("no API scope is set, so the guide lists none; pass your app's with --scope")
	}
	for _, scope := range settings.Scopes {
		if warning := planday.UnknownScopeWarning(scope); warning != "" {
			c.warn(warning)
		}
	}
	return snippet.Guide(settings.ClientID, settings.Scopes)
}

// program fills the snippet in from a profile without tokens.
func (c *snippetCommand) program(
	ctx context.Context, language string, settings config.Settings, saved profile.Profile,
) (string, error) {
	values := profile.Profile{
		Issuer:      settings.Issuer,
		APIURL:      settings.APIURL,
		ClientID:    settings.ClientID,
		RedirectURI: settings.RedirectURI,
		Requested:   settings.Scopes,
	}
	if saved.Issuer == settings.Issuer {
		values.Endpoints = saved.Endpoints
	} else if settings.Issuer != planday.Issuer { // Planday's own are known.
		values.Endpoints = c.discoverEndpoints(ctx, settings)
	}
	if err := ctx.Err(); err != nil {
		return "", err
	}
	return snippet.Code(language, values)
}

func (c *snippetCommand) discoverEndpoints(ctx context.Context, settings config.Settings) profile.Endpoints {
	client := c.manager.Client(settings)
	if err := client.Resolve(ctx); err != nil {
		c.warn(err.Error() + ", so Planday's paths are assumed")
	}
	return profile.Endpoints(client.Endpoints)
}
