package inspect

import "planday-connect/internal/protocol"

// The sources of a meaning. Planday publishes its claims' names and nothing else about them.
const (
	standard       = "standard"
	identityServer = "identityserver"
	inferred       = "inferred"
	unknown        = "unknown"
)

// meaning says what a claim, a header parameter or a field is for.
type meaning struct {
	name        string
	source      string
	description string
}

var claimMeanings = []meaning{
	{"iss", standard, "The server that issued the token."},
	{"sub", standard, "The user's identifier at that server."},
	{"aud", standard, "Whom the token is for: the App ID in an id_token, the API in an access token."},
	{"exp", standard, "When the token expires."},
	{"nbf", standard, "The token is not valid before this."},
	{"iat", standard, "When the token was issued."},
	{"jti", standard, "This token's unique identifier."},
	{"auth_time", standard, "When the user last signed in."},
	{"nonce", standard, "Repeats the authorize request's nonce, so the token cannot be replayed."},
	{"azp", standard, "The app that the token was issued to."},
	{"acr", standard, "How strong the sign-in was."},
	{"amr", standard, "How the user signed in; pwd is a password."},
	{"at_hash", standard, "A hash of the access token issued with this one."},
	{"c_hash", standard, "A hash of the authorization code."},
	{"s_hash", standard, "A hash of the authorize request's state."},
	{"sid", standard, "The user's session at the server."},
	{"client_id", standard, "The App ID, which X-ClientId must repeat."},
	{"scope", standard, "What the token may be used for."},
	{"cnf", standard, "A key that whoever presents the token must hold."},
	{"name", standard, "The user's full name."},
	{"given_name", standard, "The user's first name."},
	{"family_name", standard, "The user's last name."},
	{"preferred_username", standard, "The name the user goes by; it can change."},
	{"email", standard, "The user's email address."},
	{"email_verified", standard, "Whether the server has confirmed that address."},
	{"phone_number", standard, "The user's phone number."},
	{"locale", standard, "The user's language and region."},
	{"zoneinfo", standard, "The user's time zone."},
	{"updated_at", standard, "When the user's details last changed."},
	{"idp", identityServer, "Who checked the sign-in; local is the server itself."},
	{"role", identityServer, "The user's roles."},
	{"Culture", inferred, "The user's format for dates and numbers."},
	{"UiCulture", inferred, "The user's language in Planday."},
	{"Email", inferred, "The user's email address in Planday."},
	{"FullName", inferred, "The user's full name."},
	{"UserName", inferred, "The name the user signs in with."},
	{"Id", inferred, "The user's number in the portal."},
	{"UserGuid", inferred, "The user's unique identifier."},
	{"CurrentUserId", inferred, "The user who is acting."},
	{"IsSuperUser", inferred, "Whether the user has unrestricted rights."},
	{"MaxAccessPriority", inferred, "The rank of the user's highest access level."},
	{"Roles", inferred, "The user's roles in the portal."},
	{"PortalId", inferred, "The portal's number."},
	{"PortalGuid", inferred, "The portal's unique identifier."},
	{"PortalName", inferred, "The portal's name."},
	{"PortalCountryId", inferred, "The portal's country."},
	{"PortalTimeZoneId", inferred, "The portal's time zone."},
	{"SecurityContextPortalId", inferred, "The number of the portal whose rights apply."},
	{"SecurityContextPortalGuid", inferred, "The identifier of the portal whose rights apply."},
	{"Region", inferred, "The region that hosts the portal."},
}

var headerMeanings = []meaning{
	{"alg", standard, "The algorithm that protects the token."},
	{"enc", standard, "The cipher that hides the claims."},
	{"kid", standard, "Which of the issuer's keys was used."},
	{"typ", standard, "The kind of token; at+jwt is an access token."},
	{"cty", standard, "The kind of content inside."},
	{"x5t", standard, "The thumbprint of the signing certificate."},
	{"jku", standard, "An address for keys. It is never fetched: a forger could name any."},
	{"x5u", standard, "An address for a certificate. It is never fetched: a forger could name any."},
	{"jwk", standard, "A key that came with the token. It is never trusted."},
}

// fieldMeaning takes OAuth's parameters from the table that the wizard's diagram reads too.
func fieldMeaning(name string) meaning {
	if name == "errorId" {
		return meaning{name, identityServer, "Identifies the error to the server, and to nobody else."}
	}
	if parameter := protocol.FindParameter(name); parameter.Meaning != "" {
		return meaning{name, standard, parameter.Meaning}
	}
	return meaning{name: name, source: unknown}
}
