// Package planday holds what is particular to Planday: its addresses, its scopes and its API.
package planday

import (
	"net/url"
	"strings"
)

// Planday's published addresses.
const (
	Issuer = "https://id.planday.com"
	APIURL = "https://openapi.planday.com"

	AuthorizePath = "/connect/authorize"
	TokenPath     = "/connect/token"
	RevokePath    = "/connect/revocation"
	DiscoveryPath = "/.well-known/openid-configuration"
	KeysPath      = DiscoveryPath + "/jwks"
	PortalPath    = "/portal/v1.0/info"
)

// AccessPage is where a portal's administrator creates apps and finds their App ID.
const AccessPage = "Settings > Integrations > API Access"

// Escape encodes a query value as Planday's guide does, with %20 for a space.
func Escape(s string) string { return strings.ReplaceAll(url.QueryEscape(s), "+", "%20") }

// AuthorizeURL writes an authorize request up to its state, in the order of Planday's
// guide, which url.Values would not keep. The scope must be escaped already.
func AuthorizeURL(endpoint, clientID, redirectURI, escapedScope string) string {
	separator := "?"
	if strings.Contains(endpoint, "?") {
		separator = "&"
	}
	return endpoint + separator + "client_id=" + Escape(clientID) + "&response_type=code&redirect_uri=" + Escape(redirectURI) + "&scope=" + escapedScope
}

// IsAppID reports whether s has the shape of an App ID, which is a UUID.
func IsAppID(s string) bool {
	for i, r := range s {
		hex := r >= '0' && r <= '9' || r >= 'a' && r <= 'f' || r >= 'A' && r <= 'F'
		if dash := i == 8 || i == 13 || i == 18 || i == 23; dash && r != '-' || !dash && !hex {
			return false
		}
	}
	return len(s) == 36
}
