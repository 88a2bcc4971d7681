package diagnose

import "cmp"

// accessPage is planday.AccessPage, which cannot be imported here.
const accessPage = "Settings > Integrations > API Access"

// section is a group of rows under one heading.
type section struct {
	Title string
	Rows  []Diagnosis
}

// tableFor returns every diagnosis, with its commands aimed at profile if that is set. It is built on each
// call, so that a row may be changed and a run that meets no failure pays nothing.
func tableFor(profile string) []section {
	return []section{
		{Title: "Authorizing", Rows: authorizeRows()},
		{Title: "Token requests", Rows: tokenRows(profile)},
		{Title: "Checks and warnings", Rows: checkRows(profile)},
		{Title: "The API", Rows: apiRows(profile)},
		{Title: "Network and HTTP", Rows: networkRows()},
		{Title: "Saved connections", Rows: storageRows(profile)},
		{Title: "Checking every connection", Rows: profileCheckRows()},
		{Title: "Errors that your OAuth library raises", Rows: libraryRows()},
	}
}

// lookup returns the row for kind. A kind without one gets a row that only has an exit code.
func lookup(kind Kind, profile string) (row Diagnosis, found bool) {
	for _, group := range tableFor(profile) {
		for _, row := range group.Rows {
			if row.Kind == kind {
				return row, true
			}
		}
	}
	switch kind {
	case Usage:
		return Diagnosis{Kind: kind, Exit: ExitUsage}, false
	case Cancelled:
		return Diagnosis{Kind: kind, What: "cancelled", Exit: ExitCancelled}, false
	default:
		return Diagnosis{Kind: kind, Exit: ExitFailed}, false
	}
}

// Command writes a command line for a hint. It names the profile, unless that is empty.
func Command(words, profile string) string {
	if profile == "" {
		return "`planday-connect " + words + "`"
	}
	return "`planday-connect " + words + " --profile " + profile + "`"
}

func removeCommand(profile string) string {
	return Command("profiles remove "+cmp.Or(profile, "NAME"), "")
}

func signInAgain(profile string) string {
	return "sign in again with " + Command("login", profile)
}
