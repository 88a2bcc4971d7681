package planday

import (
	"cmp"
	_ "embed" // For the table.
	"strings"
	"sync"
)

// Scope is one permission that an app can ask for.
type Scope struct {
	Name        string `json:"name"`
	API         string `json:"api"`
	Description string `json:"description"`
	Sensitive   bool   `json:"sensitive"`

	forCustomer string // Set where the description is written for a programmer.
}

// ForCustomer says what the scope allows, in a sentence for the administrator who is asked to approve it.
func (s Scope) ForCustomer() string {
	return cmp.Or(s.forCustomer, s.Description, "A permission with no description. Ask the app's maker what it is for.")
}

// scopesTSV has a line of column names and then a line for each scope. The descriptions follow from the names.
//
//go:embed scopes.tsv
var scopesTSV string

// scopeTable is parsed on first use, so that a command that does not need it starts no slower.
var scopeTable = sync.OnceValues(func() (identityScopes, apiScopes []Scope) {
	for _, line := range strings.Split(strings.TrimSpace(scopesTSV), "\n")[1:] {
		cells := strings.Split(line, "\t")
		scope := Scope{Name: cells[0], API: cells[1], Sensitive: cells[2] == "yes", Description: cells[3]}
		if cells[4] != emptyCell {
			scope.forCustomer = cells[4]
		}
		if scope.API == "Identity" {
			identityScopes = append(identityScopes, scope)
		} else {
			apiScopes = append(apiScopes, scope)
		}
	}
	return identityScopes, apiScopes
})

// IdentityScopes returns the scopes that concern the sign-in.
func IdentityScopes() []Scope {
	identityScopes, _ := scopeTable()
	return identityScopes
}

// Scopes returns the scopes that concern an API, in the order of the wizard's grid.
func Scopes() []Scope {
	_, apiScopes := scopeTable()
	return apiScopes
}
