// Package doctor finds what would stop a sign-in, without anyone signing in.
package doctor

import (
	"context"
	"strings"

	"planday-connect/config"
	"planday-connect/flow"
	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/profile"
	"planday-connect/internal/store"
)

// Run makes each check in turn and reports it. A check fails only if its subject would stop a sign-in.
func Run(ctx context.Context, m *connection.Manager, s config.Settings, report func(diagnose.Check)) {
	e := exam{manager: m, report: report}
	s, appErr := s.WithApp()
	e.settings, e.client = s, m.Client(s)

	e.result("settings", diagnose.Fail, appErr, "the App ID and redirect URL are well formed")
	for _, warning := range planday.ScopeWarnings(s.Scopes) {
		e.say("scopes", diagnose.Warn, warning)
	}
	e.checkPort()
	switch reached := e.checkServer(ctx); {
	case ctx.Err() != nil:
		return
	case !reached || appErr != nil:
		e.say("authorize", diagnose.Skip, "not tried, because of the failure above")
	default:
		e.checkAuthorize(ctx)
	}
	if ctx.Err() == nil {
		e.checkStorage(ctx)
	}
}

type exam struct {
	manager  *connection.Manager
	settings config.Settings
	client   *flow.Client
	report   func(diagnose.Check)
	requests int
}

func (e *exam) say(id string, status diagnose.Status, message string) {
	e.report(diagnose.Check{ID: id, Status: status, Message: message})
}

// result reports err with the status given, or else a pass.
func (e *exam) result(id string, status diagnose.Status, err error, passed string) {
	if err == nil {
		e.say(id, diagnose.Pass, passed)
		return
	}
	e.report(diagnose.CheckOf(id, status, err))
}

func (e *exam) checkPort() {
	s := e.settings
	redirect, err := config.ParseRedirectURI(s.RedirectURI)
	if err != nil {
		e.say("port", diagnose.Skip, "there is no valid redirect URL")
		return
	}
	route, err := e.client.TryRoute(flow.Options{RedirectURI: redirect, Listen: s.Listen, PasteOnly: s.PasteOnly, Certificate: s.Certificate})
	if err == nil && len(route.Addresses) == 0 {
		e.say("port", diagnose.Skip, "nothing will listen, so the sign-in ends with a paste")
		return
	}
	e.result("port", diagnose.Fail, err, "free: "+strings.Join(route.Addresses, " and "))
}

// checkServer reports whether the authorize endpoint is known and worth trying.
func (e *exam) checkServer(ctx context.Context) bool {
	issuer := e.settings.Issuer
	e.requests++
	found, reply, err := e.client.Discover(ctx)
	if reply.Status == 0 {
		e.result("connection", diagnose.Fail, err, "")
		return false
	}
	if strings.HasPrefix(issuer, "https:") {
		e.say("connection", diagnose.Pass, issuer+" answers, and its certificate is trusted")
	} else {
		e.say("connection", diagnose.Pass, issuer+" answers, over plain http")
	}
	// A sign-in at Planday does not use discovery, so trouble with it stops nothing.
	status := diagnose.Fail
	if issuer == planday.Issuer {
		status, _ = diagnose.Warn, e.client.Resolve(ctx)
		if err == nil && found != e.client.Endpoints {
			err = diagnose.Newf(diagnose.BadDiscovery, "Planday's endpoints differ from the built-in ones").
				WithLikelyCause("they have moved").WithHint("upgrade planday-connect")
		}
	} else {
		e.client.Endpoints = found
	}
	e.result("discovery", status, err, "the endpoints are published")
	e.report(flow.CheckClock(reply.ClockOffset()))
	if e.client.Endpoints.Authorize == "" {
		return false
	}
	e.requests++
	e.result("keys", diagnose.Warn, e.client.FetchKeys(ctx), "the signing keys can be fetched")
	return true
}

func (e *exam) checkStorage(ctx context.Context) {
	files := e.manager.Store
	e.result("storage", diagnose.Fail, files.TryFolder(ctx), files.Dir+" is writable")
	if e.settings.Store == profile.StoreFile {
		e.say("keyring", diagnose.Skip, "not used with --store file")
		return
	}
	err := files.TryKeyring()
	if err != nil && e.settings.Store == profile.StoreAuto {
		e.say("keyring", diagnose.Warn, err.Error()+", so a refresh token would go into a file only you can read")
		return
	}
	e.result("keyring", diagnose.Fail, err, store.KeyringName()+" takes secrets")
}
