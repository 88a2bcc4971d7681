package view

import (
	"slices"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
)

const fixedScopesWarning = "Scopes probably cannot be added later: tick all that you will need."

// CreateAppRows says what to enter under Create App.
func CreateAppRows(scopes []string, redirectURI string) []theme.Row {
	rows := []theme.Row{theme.Paragraph(diagnose.Warn, fixedScopesWarning)}
	for _, warning := range planday.ScopeWarnings(scopes) {
		rows = append(rows, theme.Paragraph(diagnose.Warn, text.Sentence(warning)))
	}

	rows = append(rows,
		theme.Row{},
		theme.Item("1.", "As an administrator, open "+planday.AccessPage+", and press Create App."),
		theme.Item("2.", "Enter this redirect URL, exactly. The first screen can change it."),
		theme.Item("  ", redirectURI),
	)
	rows = append(rows, tickRows(planday.APIScopes(scopes))...)
	return append(rows, theme.Item("4.", "Save the app, and paste its App ID below."))
}

func tickRows(scopes []string) []theme.Row {
	if len(scopes) == 0 {
		return []theme.Row{theme.Item("3.", "Leave the scopes unticked, since you chose none.")}
	}

	const signInAdds = "openid and offline_access are added at sign-in."
	rows := []theme.Row{theme.Item("3.", "Tick "+text.Count(len(scopes), "scope")+"; "+signInAdds)}
	for _, group := range groupByAPI(scopes) {
		rows = append(rows, theme.Field("   "+group.api, strings.Join(group.scopes, "  ")))
	}
	return rows
}

type scopeGroup struct {
	api    string
	scopes []string
}

// groupByAPI keeps the order of the catalogue, and puts last what is not in it.
func groupByAPI(scopes []string) []scopeGroup {
	var groups []scopeGroup
	for _, scope := range planday.Scopes() {
		if !slices.Contains(scopes, scope.Name) {
			continue
		}
		if len(groups) == 0 || groups[len(groups)-1].api != scope.API {
			groups = append(groups, scopeGroup{api: scope.API})
		}
		last := &groups[len(groups)-1]
		last.scopes = append(last.scopes, scope.Name)
	}

	if unlisted := planday.Difference(scopes, planday.ScopeNames()); len(unlisted) > 0 {
		groups = append(groups, scopeGroup{api: "Other", scopes: unlisted})
	}
	return groups
}
