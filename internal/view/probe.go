package view

import (
	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/theme"
)

var probeStatuses = map[string]diagnose.Status{
	planday.Works:     diagnose.Pass,
	planday.Forbidden: diagnose.Fail,
	planday.NotProbed: diagnose.Skip,
}

// ProbeRows shows what trying the scopes found.
func ProbeRows(findings []planday.Finding) []theme.Row {
	rows := make([]theme.Row, len(findings))
	for i, finding := range findings {
		rows[i] = theme.Row{
			Status: probeStatuses[finding.Outcome],
			Label:  finding.Scope,
			Value:  finding.Outcome + ": " + finding.Detail,
		}
	}
	return rows
}
