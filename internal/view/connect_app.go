package view

import (
	"fmt"

	"planday-connect/internal/planday"
	"planday-connect/internal/theme"
)

// ConnectAppSteps are what a portal's administrator does to get a Token for an app.
func ConnectAppSteps(appID string) []string {
	return []string{
		"Open " + planday.AccessPage + " in Planday.",
		"Press Connect App, enter " + appID + " and save.",
		"Press Authorize beside the app, and approve.",
		"Hand over the Token that then appears. Guard it like a password.",
	}
}

// ConnectAppRows lists those steps, and warns if the Token would go to another issuer than Planday.
func ConnectAppRows(appID, issuer string) []theme.Row {
	rows := []theme.Row{
		theme.Heading("", "Connect with a Token"),
		theme.Muted("An administrator of the portal, with access to all departments, does this:"),
		{},
	}
	for i, step := range ConnectAppSteps(appID) {
		rows = append(rows, theme.Item(fmt.Sprintf("%d.", i+1), step))
	}
	rows = append(rows, theme.Row{})
	if issuer != planday.Issuer {
		rows = append(rows, theme.Muted("The Token goes to "+issuer+", and not to Planday."), theme.Row{})
	}
	return rows
}
