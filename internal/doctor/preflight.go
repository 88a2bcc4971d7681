package doctor

import (
	"context"
	"crypto/rand"
	"fmt"
	"slices"
	"strings"

	"planday-connect/config"
	"planday-connect/internal/connection"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
)

// maxNamedScopes keeps a sentence short enough for a screen.
const maxNamedScopes = 3

// Field is the setting for which the server refuses an authorize request.
type Field int

// The fields.
const (
	FieldAppID Field = iota + 1
	FieldRedirectURI
	FieldAppIDOrRedirectURI // The server does not let the two be told apart.
	FieldScopes
	FieldPKCE
)

// Mistake is why the server would give an error in place of a sign-in.
type Mistake struct {
	Field    Field
	Sentence string // Short, safe to show, and naming no flag.
	Remedy   string // A clause, where correcting Field as usual would not be enough.

	Scopes      []string // For FieldScopes: those that are known to be refused.
	RedirectURI string   // For FieldRedirectURI: a spelling that the server accepts, if one was found.
}

// Preflight tries the authorize request that settings make, as Run does. If the answer is unclear,
// there is no mistake and isAccepted is false.
//
// It may run beside a sign-in: it has a client, randomness and a trace of its own,
// and follows no redirect, so no code that it is sent goes any further.
// It sends no prompt, since it lacks the browser's session, on which the answer to one depends.
func Preflight(
	ctx context.Context, manager *connection.Manager, settings config.Settings,
) (mistake *Mistake, isAccepted bool) {
	web := *manager.Web
	web.Trace = &httpclient.Trace{}
	own := &connection.Manager{Web: &web, Rand: rand.Reader}

	c := &checker{manager: own, settings: settings, client: own.Client(settings)}
	c.requests++
	if c.client.Resolve(ctx) != nil {
		return nil, false
	}

	request := authorizeRequest{
		redirectURI: settings.RedirectURI,
		scopes:      planday.WithRequired(settings.Scopes),
		minimal:     settings.Minimal,
	}
	result := c.tryAuthorize(ctx, request)
	if result == accepted || result == inconclusive {
		return nil, result == accepted
	}
	found := c.findCause(ctx, request)
	if ctx.Err() != nil { // The requests that were cut short prove nothing.
		return nil, false
	}
	return mistakeFor(found, request), false
}

func mistakeFor(found cause, request authorizeRequest) *Mistake {
	switch found.kind {
	case causeAppID:
		return &Mistake{
			Field:    FieldAppID,
			Sentence: "The server does not know this App ID.",
			Remedy: "copy the App ID again from " + planday.AccessPage +
				"; an app with no redirect URL is unknown too",
		}
	case causeRedirectURI:
		return redirectMistake(found.registeredRedirectURI)
	case causeAppIDOrRedirectURI:
		return &Mistake{Field: FieldAppIDOrRedirectURI, Sentence: "The server refuses the App ID or the redirect URL."}
	case causeScopes:
		return scopeMistake(found, request.scopes)
	case causePKCE:
		return &Mistake{Field: FieldPKCE, Sentence: "The server refuses PKCE or the nonce."}
	case causeNoPKCE:
		return &Mistake{Field: FieldPKCE, Sentence: "The server demands PKCE or a nonce, and neither is sent."}
	default:
		return nil
	}
}

func redirectMistake(registered string) *Mistake {
	sentence := "The redirect URL is probably not registered for this app."
	if registered != "" {
		sentence = "The redirect URL is not registered, but " + text.Safe(registered) + " is."
	}
	return &Mistake{Field: FieldRedirectURI, Sentence: sentence, RedirectURI: registered}
}

func scopeMistake(found cause, requested []string) *Mistake {
	refusedScopes := found.refusedScopes
	if slices.Contains(refusedScopes, offlineAccess) { // No choice of scopes can mend that, and another app can.
		return &Mistake{
			Field:    FieldAppID,
			Sentence: "This app may not have offline_access, which every sign-in needs.",
			Remedy:   offlineAccessRemedy,
		}
	}

	mistake := &Mistake{Field: FieldScopes, Scopes: refusedScopes}
	switch {
	case len(refusedScopes) == 1:
		mistake.Sentence = "The app does not have the scope " + nameScopes(found) + "."
	case len(refusedScopes) > 1:
		mistake.Sentence = "The app does not have the scopes " + nameScopes(found) + "."
	case planday.ScopesTooLong(requested):
		mistake.Sentence = "The scopes are probably too many for one request."
	default:
		return nil // A refusal that cannot be repeated may have been a passing fault.
	}
	return mistake
}

// nameScopes gives no exact count if the search ended before every scope had been tried.
func nameScopes(found cause) string {
	named := found.refusedScopes[:min(len(found.refusedScopes), maxNamedScopes)]
	list := text.Safe(strings.Join(named, ", "))
	unnamed := len(found.refusedScopes) - len(named)
	isComplete := len(found.undecidedScopes) == 0

	switch {
	case unnamed == 0 && isComplete:
		return list
	case unnamed == 0:
		return list + ", and may lack others"
	case isComplete:
		return fmt.Sprintf("%s and %d more", list, unnamed)
	default:
		return fmt.Sprintf("%s and at least %d more", list, unnamed)
	}
}
