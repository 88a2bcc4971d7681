package diagnose

import (
	"strings"

	"planday-connect/internal/text"
)

// Stage is the request that an OAuth error answered. The same error code means
// different things at each.
type Stage string

// The stages of the protocol.
const (
	Authorize Stage = "authorize"
	Exchange  Stage = "exchange"
	Refresh   Stage = "refresh"
	Revoke    Stage = "revoke"
	AnyToken  Stage = "token" // A token endpoint reply whose request is not known.
)

// How many characters of a server's own words are quoted.
const (
	maxCodeLength        = 60
	maxDescriptionLength = 300
)

// OAuth returns the failure that a server reported. The description must already be free of secrets.
func OAuth(stage Stage, code, description string) *Error {
	return &Error{
		Kind:        oauthKind(stage, code),
		Detail:      text.Safe(text.Truncate(code, maxCodeLength)),
		Description: text.Safe(text.Truncate(description, maxDescriptionLength)),
	}
}

func oauthKind(stage Stage, code string) Kind {
	if code == "server_error" || code == "temporarily_unavailable" {
		return ServerError
	}
	// Every OAuth error code has an underscore. Rows without one are this program's, not a server's.
	if !strings.Contains(code, "_") {
		return OtherOAuthError
	}
	stages := []Stage{stage}
	if stage != Authorize {
		stages = append(stages, AnyToken)
	}
	for _, stage := range stages {
		kind := Kind(string(stage) + "/" + code)
		if _, found := lookup(kind, ""); found {
			return kind
		}
	}
	return OtherOAuthError
}
