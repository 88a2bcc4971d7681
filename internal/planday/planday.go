// Package planday holds facts about Planday: its addresses, its scopes and its operations. It sends no request.
package planday

import (
	"encoding/hex"
	"net/url"
	"slices"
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
func Escape(s string) string {
	return strings.ReplaceAll(url.QueryEscape(s), "+", "%20")
}

// AuthorizeURL writes an authorize request up to its state, in the order of Planday's
// guide, which url.Values would not keep. The scope must be escaped already.
func AuthorizeURL(endpoint, clientID, redirectURI, escapedScope string) string {
	separator := "?"
	if strings.Contains(endpoint, "?") {
		separator = "&"
	}
	return endpoint + separator +
		"client_id=" + Escape(clientID) +
		"&response_type=code" +
		"&redirect_uri=" + Escape(redirectURI) +
		"&scope=" + escapedScope
}

// IsAppID reports whether s has the shape of an App ID, which is a UUID.
func IsAppID(s string) bool {
	groupLengths := []int{8, 4, 4, 4, 12}
	return slices.EqualFunc(strings.Split(s, "-"), groupLengths, func(group string, length int) bool {
		_, err := hex.DecodeString(group)
		return err == nil && len(group) == length
	})
}
