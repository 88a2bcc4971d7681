package sandbox

import (
	"slices"
	"time"

	"planday-connect/internal/planday"
)

// Fault is a failure that the sandbox can stage.
type Fault string

// The faults, as they are named on the command line.
const (
	Declined       Fault = "declined"
	PartialConsent Fault = "partial-consent"
	ExpiredCode    Fault = "expired-code"
	BadSignature   Fault = "bad-signature"
	SkewedClock    Fault = "skewed-clock"
	NoRefreshToken Fault = "no-refresh-token"
	Rotation       Fault = "rotation"
	HTMLError      Fault = "html-error"
	RateLimit      Fault = "rate-limit"
)

// Faults lists every fault and what it stages.
var Faults = []struct {
	Name   Fault
	Stages string
}{
	{Declined, "consent is declined, whatever is clicked"},
	{PartialConsent, "the last API scope is not granted"},
	{ExpiredCode, "six minutes pass on the server before the exchange"},
	{BadSignature, "the id_token's signature is wrong"},
	{SkewedClock, "the server's clock is 66 minutes ahead"},
	{NoRefreshToken, "the exchange returns no refresh token"},
	{Rotation, "each refresh replaces the refresh token"},
	{HTMLError, "a firewall's page answers token requests"},
	{RateLimit, "every other API call is answered with 429"},
}

// clockSkew is how far ahead SkewedClock puts the server: past the lifetime of an access token.
const clockSkew = 66 * time.Minute

func (s *Server) hasFault(fault Fault) bool {
	return slices.Contains(s.options.Faults, fault)
}

// faultNote names a fault, if it is staged, for the end of a reason.
func (s *Server) faultNote(fault Fault) string {
	if !s.hasFault(fault) {
		return ""
	}
	return " (the " + string(fault) + " fault is staged)"
}

// withoutLastAPIScope is what PartialConsent leaves of the scopes.
func withoutLastAPIScope(scopes []string) []string {
	apiScopes := planday.APIScopes(scopes)
	if len(apiScopes) == 0 {
		return scopes
	}
	last := apiScopes[len(apiScopes)-1]
	return planday.Difference(scopes, []string{last})
}
