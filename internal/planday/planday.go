// Package planday holds what is particular to Planday: its addresses, its scopes and its API.
package planday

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
