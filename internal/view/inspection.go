package view

import (
	"fmt"
	"time"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/inspect"
	"planday-connect/internal/theme"
)

// genericTokenTitle is for a token that is not known to be an ID token or an access token.
const genericTokenTitle = "Token"

var kindTitles = map[inspect.Kind]string{
	inspect.JWT:           "A JWT",
	inspect.Encrypted:     "An encrypted token",
	inspect.Opaque:        "An opaque token",
	inspect.TokenResponse: "A token response",
	inspect.ErrorResponse: "An error response",
	inspect.CallbackURL:   "A callback URL",
	inspect.AuthorizeURL:  "An authorize URL",

	inspect.TokenRequest:      "A token request",
	inspect.RevocationRequest: "A revocation request",
}

// InspectionTabs returns the report as plain text: the findings first, then the steps, then each token.
func InspectionTabs(report *inspect.Report) []theme.Tab {
	redacted := report.Shown(false)
	tabs := []theme.Tab{findingsTab(report, redacted, stepListRows(report))}
	if len(report.Steps) > 0 {
		tabs = append(tabs, stepsTab(report, redacted))
	}
	return append(tabs, foundTokenTabs(report, redacted)...)
}

// InspectionScreenTabs returns the report for a screen, on which a diagram takes the place of the lists of steps.
func InspectionScreenTabs(report *inspect.Report) []theme.Tab {
	redacted := report.Shown(false) // Once, and not for every frame.
	var tabs []theme.Tab
	if len(report.Steps) > 0 {
		tabs = append(tabs, FlowTab(logDiagram(report, redacted)))
	}
	tabs = append(tabs, findingsTab(report, redacted, nil))
	tabs = append(tabs, foundTokenTabs(report, redacted)...)
	return append(tabs, jsonTab([]jsonPage{newJSONPage("Report", report.Document)}, nil))
}

func foundTokenTabs(report, redacted *inspect.Report) []theme.Tab {
	var tabs []theme.Tab
	for i, found := range report.Tokens {
		signature := report.Checks.Get(found.CheckID("signature"))
		banners := signatureBanner(signature)
		tabs = append(tabs, jwtTab(tokenTitle(found), found.JWT, redacted.Tokens[i].JWT, banners))
	}
	return tabs
}

func findingsTab(report, redacted *inspect.Report, steps []theme.Row) theme.Tab {
	draw := func(_ int, now time.Time, reveal bool) theme.Page {
		title := []theme.Row{theme.Heading("", reportTitle(report))}
		title = append(title, layerRows(report)...)
		var problem []theme.Row
		if report.Problem != nil {
			problem = ProblemRows(diagnose.Explain(report.Problem))
		}
		shown := redacted
		if reveal {
			shown = report
		}
		fields := explainedRows(inspect.ExplainFields(shown.Fields), now)
		return theme.Page{Rows: joinSections(steps, title, problem, theme.Checks(report.Checks), fields)}
	}
	return theme.Tab{Title: "Summary", Draw: draw}
}

// signatureBanner warns of claims that no good signature stands behind.
func signatureBanner(signature diagnose.Check) []theme.Row {
	switch signature.Status {
	case diagnose.Fail:
		return banner(diagnose.Fail, "UNTRUSTED: "+signature.Message+".")
	case diagnose.Skip, diagnose.Warn:
		return banner(diagnose.Skip, "The signature was not checked.")
	default:
		return nil
	}
}

func reportTitle(report *inspect.Report) string {
	title := kindTitles[report.Kind]
	if report.Kind == inspect.JWT {
		if role := tokenTitle(report.Tokens[0]); role != genericTokenTitle {
			title += ": " + role
		}
	}
	if report.Status != 0 {
		title += " (HTTP " + httpclient.StatusLine(report.Status) + ")"
	}
	if report.MainStep != 0 {
		title = fmt.Sprintf("Step %d: %s", report.MainStep, title)
	}
	return title
}

func tokenTitle(found inspect.Token) string {
	isBareIDToken := found.Field == "" && found.IsID()
	switch {
	case found.Field == "id_token" || isBareIDToken:
		return "ID token"
	case found.Field == "access_token" || found.IsAccess():
		return "Access token"
	}
	return genericTokenTitle
}
