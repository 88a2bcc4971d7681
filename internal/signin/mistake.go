package signin

import (
	"strings"

	"planday-connect/config"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/doctor"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
)

// preflight is what came of trying the authorize request beside the sign-in.
type preflight struct {
	mistake    *doctor.Mistake
	isAccepted bool
}

// explainNoAnswer narrows the guesses at why no answer came by what the preflight found.
func explainNoAnswer(err error, found preflight, settings config.Settings) error {
	if !diagnose.Is(err, diagnose.NoAnswer) {
		return err
	}

	failure := diagnose.From(err)
	switch {
	case found.isAccepted:
		return failure.With(diagnose.AuthorizeAccepted)
	case found.mistake != nil:
		failure.CertainCause = Cause(found.mistake)
		return failure.WithHint(Remedy(found.mistake, settings))
	default:
		return err
	}
}

// Cause words a mistake as a clause, for a warning or a diagnosis.
func Cause(mistake *doctor.Mistake) string {
	clause := strings.TrimSuffix(mistake.Sentence, ".")
	return strings.ToLower(clause[:1]) + clause[1:]
}

// Remedy says how to mend a mistake before running the command again.
func Remedy(mistake *doctor.Mistake, settings config.Settings) string {
	const inPlanday = "under " + planday.AccessPage + " in Planday"
	redirectURI := text.Safe(settings.RedirectURI)
	switch {
	case mistake.Remedy != "":
		return mistake.Remedy
	case mistake.Field == doctor.FieldAppID:
		return "copy the App ID again; it is " + inPlanday
	case mistake.Field == doctor.FieldRedirectURI && mistake.RedirectURI != "":
		return "pass --redirect-uri " + text.ShellQuote(text.Safe(mistake.RedirectURI))
	case mistake.Field == doctor.FieldRedirectURI:
		return "add " + redirectURI + " to the app " + inPlanday + ", or pass a registered one as --redirect-uri"
	case mistake.Field == doctor.FieldScopes:
		return "request only the scopes that were ticked when the app was created"
	case mistake.Field == doctor.FieldPKCE && settings.Minimal:
		return "run again without --minimal"
	case mistake.Field == doctor.FieldPKCE:
		return "run again with --minimal"
	default:
		return "compare the App ID and the redirect URL " + redirectURI + " with the app's, " + inPlanday
	}
}
