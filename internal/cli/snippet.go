package cli

import (
	"context"

	"github.com/spf13/cobra"

	"planday-connect/internal/planday"
	"planday-connect/internal/profile"
	"planday-connect/internal/snippet"
)

func (a *app) snippetCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "snippet curl|go|node|python|html",
		Short: "Print working code for your own system",
		Long: `Print a small program, filled in with your settings, that makes the authorize
link, exchanges the code, refreshes, calls the API and revokes. It reads its
secrets from the environment. The html snippet is a connect button.`,
		Example: `  planday-connect snippet python > planday.py
  eval "$(planday-connect env --format sh)" && python3 planday.py call`,
		Annotations: uses(appFlags),
		Args:        takes(1, 1),
		ValidArgs:   snippet.Languages,
		RunE: a.run(func(ctx context.Context, args []string) error {
			if _, err := snippet.Code(args[0], profile.Profile{}); err != nil {
				return err
			}
			p, err := a.snippetSettings(ctx)
			if err != nil {
				return err
			}
			code, err := snippet.Code(args[0], p)
			a.print(code)
			return err
		}),
	}
}

func (a *app) snippetSettings(ctx context.Context) (profile.Profile, error) {
	if err := a.useProfile(ctx); err != nil {
		return profile.Profile{}, err
	}
	if a.settings.ClientID == "" {
		a.settings.ClientID = "00000000-0000-0000-0000-000000000000"
		a.warn("no App ID is set, so zeros stand in for it; pass --client-id, or sign in first")
	}
	s, err := a.settings.WithApp()
	if err != nil {
		return profile.Profile{}, err
	}
	p := profile.Profile{Issuer: s.Issuer, APIURL: s.APIURL, ClientID: s.ClientID, RedirectURI: s.RedirectURI, Requested: s.Scopes}
	if saved, err := a.manager.Store.Load(ctx, s.Profile); err == nil && saved.Issuer == s.Issuer {
		p.Endpoints = saved.Endpoints
	} else if s.Issuer != planday.Issuer {
		client := a.manager.Client(s)
		if err := client.Resolve(ctx); err != nil {
			a.warn(err.Error() + ", so Planday's paths are assumed")
		}
		p.Endpoints = profile.Endpoints(client.Endpoints)
	}
	return p, ctx.Err()
}
