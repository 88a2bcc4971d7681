package view

import (
	"slices"
	"time"

	"planday-connect/internal/inspect"
	"planday-connect/internal/theme"
)

// leadingClaims say who a token is for and until when, in the order that they are shown.
var leadingClaims = []string{
	"name", "FullName", "given_name", "family_name", "email", "Email", "PortalName", "exp", "scope",
	"sub", "preferred_username", "UserName",
}

// protocolClaims matter to whoever verifies a token, and seldom to whoever reads one.
var protocolClaims = []string{
	"iss", "aud", "azp", "client_id", "iat", "nbf", "auth_time", "jti", "sid",
	"nonce", "at_hash", "c_hash", "s_hash", "acr", "amr", "idp", "cnf",
}

// groupedClaimRows puts identity and expiry first and the protocol's claims last. Others keep the token's order.
func groupedClaimRows(claims []inspect.Explained, now time.Time) []theme.Row {
	var identity, protocol []inspect.Explained
	for _, claim := range claims {
		if slices.Contains(protocolClaims, claim.Name) {
			protocol = append(protocol, claim)
		} else {
			identity = append(identity, claim)
		}
	}
	slices.SortStableFunc(identity, func(a, b inspect.Explained) int { return claimRank(a) - claimRank(b) })

	var protocolRows []theme.Row
	if len(protocol) > 0 {
		protocolRows = append([]theme.Row{theme.Heading("", "Protocol")}, explainedRows(protocol, now)...)
	}
	return joinSections(explainedRows(identity, now), protocolRows)
}

func claimRank(claim inspect.Explained) int {
	if rank := slices.Index(leadingClaims, claim.Name); rank >= 0 {
		return rank
	}
	return len(leadingClaims)
}
