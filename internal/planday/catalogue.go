package planday

import (
	_ "embed" // For the table.
	"strings"
)

// Scope is one permission that an app can ask for.
type Scope struct {
	Name        string `json:"name"`
	API         string `json:"api"`
	Description string `json:"description"`
	Sensitive   bool   `json:"sensitive"`
}

// scopesTSV has a line of column names and then a line for each scope. The descriptions follow from the names.
//
//go:embed scopes.tsv
var scopesTSV string

var identityScopes, apiScopes = parseScopes(scopesTSV)

var (
	// IdentityScopes concern the sign-in.
	IdentityScopes = identityScopes
	// Scopes concern an API, and are in the order of the wizard's grid.
	Scopes = apiScopes
)

func parseScopes(table string) (identityScopes, apiScopes []Scope) {
	for _, line := range strings.Split(strings.TrimSpace(table), "\n")[1:] {
		cells := strings.Split(line, "\t")
		scope := Scope{Name: cells[0], API: cells[1], Sensitive: cells[2] == "yes", Description: cells[3]}
		if scope.API == "Identity" {
			identityScopes = append(identityScopes, scope)
		} else {
			apiScopes = append(apiScopes, scope)
		}
	}
	return identityScopes, apiScopes
}
