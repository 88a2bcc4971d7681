// Package doctor finds what would stop a sign-in, without anyone signing in.
package doctor

import (
	"context"

	"planday-connect/config"
	"planday-connect/flow"
	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
)

// checker holds what the checks of one run share.
type checker struct {
	manager  *connection.Manager
	settings config.Settings
	client   *flow.Client
	onCheck  func(diagnose.Check)
	requests int // Sent to the identity server so far.
}

// Run makes each check in turn and reports it. A check fails only if its subject would stop a sign-in.
func Run(ctx context.Context, manager *connection.Manager, settings config.Settings, report func(diagnose.Check)) {
	settings, settingsErr := settings.WithApp()
	c := &checker{
		manager:  manager,
		settings: settings,
		client:   manager.Client(settings),
		onCheck:  report,
	}

	c.reportResult("settings", settingsErr, diagnose.Fail, "the App ID and redirect URL are well formed")
	for _, warning := range planday.ScopeWarnings(settings.Scopes) {
		c.report("scopes", diagnose.Warn, warning)
	}
	c.checkPort()

	canAuthorize := c.checkServer(ctx)
	if ctx.Err() != nil {
		return
	}

	if canAuthorize && settingsErr == nil {
		c.checkAuthorize(ctx)
	} else {
		c.report("authorize", diagnose.Skip, "not tried, because of the failure above")
	}
	if ctx.Err() != nil {
		return
	}

	c.checkFolder(ctx)
	c.checkKeyring(ctx)
}

// CheckServer makes only the checks that matter to a connection that needs no sign-in.
func CheckServer(
	ctx context.Context, manager *connection.Manager, settings config.Settings, report func(diagnose.Check),
) {
	c := &checker{manager: manager, settings: settings, client: manager.Client(settings), onCheck: report}
	c.checkServer(ctx)
}

// CheckToken tries a connection's refresh token, by getting an access token.
func CheckToken(ctx context.Context, conn *connection.Connection) diagnose.Check {
	if _, err := conn.Token(ctx, ""); err != nil {
		return diagnose.CheckOf("token", diagnose.Fail, err)
	}
	message := "the refresh token works, for " + text.Count(len(conn.Granted), "scope")
	return diagnose.Check{ID: "token", Status: diagnose.Pass, Message: message}
}

func (c *checker) report(id string, status diagnose.Status, message string) {
	c.onCheck(diagnose.Check{ID: id, Status: status, Message: message})
}

// reportResult reports err with failStatus, or a pass if err is nil.
func (c *checker) reportResult(id string, err error, failStatus diagnose.Status, passMessage string) {
	if err != nil {
		c.onCheck(diagnose.CheckOf(id, failStatus, err))
		return
	}
	c.report(id, diagnose.Pass, passMessage)
}
