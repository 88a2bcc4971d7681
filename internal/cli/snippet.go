package cli

import (
	"context"

	"github.com/spf13/cobra"

	"planday-connect/config"
	"planday-connect/internal/planday"
	"planday-connect/internal/profile"
	"planday-connect/internal/snippet"
)

const placeholderAppID = "00000000-0000-0000-0000-000000000000"

type snippetCommand struct{ *app }

func newSnippetCommand(a *app) *cobra.Command {
	c := &snippetCommand{app: a}
	return &cobra.Command{
		Use:   "snippet curl|go|node|python|html",
		Short: "Print working code for your own system",
		Long: `Print a small program, filled in with your settings, that makes the authorize
link, exchanges the code, refreshes, calls the API and revokes. It reads its
secrets from the environment. The html snippet is a connect button.`,
		Example: `  planday-connect snippet python > planday.py
  eval "$(planday-connect env --format sh)" && python3 planday.py call`,
		Annotations: flagsInHelp(appFlags),
		Args:        exactArgs(1),
		ValidArgs:   snippet.Languages,
		RunE:        a.runE(c.run),
	}
}

func (c *snippetCommand) run(ctx context.Context, args []string) error {
	language := args[0]
	if err := snippet.CheckLanguage(language); err != nil { // Before the disk or the network is used.
		return err
	}
	values, err := c.snippetValues(ctx)
	if err != nil {
		return err
	}
	code, err := snippet.Code(language, values)
	if err != nil {
		return err
	}
	c.print(code)
	return nil
}

// snippetValues returns what the snippet is filled in with: a profile without tokens.
func (c *snippetCommand) snippetValues(ctx context.Context) (profile.Profile, error) {
	saved, err := c.applyProfile(ctx)
	if err != nil {
		return profile.Profile{}, err
	}
	if c.settings.ClientID == "" {
		c.settings.ClientID = placeholderAppID
		c.warn("no App ID is set, so zeros stand in for it; pass --client-id, or sign in first")
	}
	settings, err := c.settings.WithApp()
	if err != nil {
		return profile.Profile{}, err
	}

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
	return values, ctx.Err()
}

func (c *snippetCommand) discoverEndpoints(ctx context.Context, settings config.Settings) profile.Endpoints {
	client := c.manager.Client(settings)
	if err := client.Resolve(ctx); err != nil {
		c.warn(err.Error() + ", so Planday's paths are assumed")
	}
	return profile.Endpoints(client.Endpoints)
}
