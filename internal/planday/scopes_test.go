package planday

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestEveryScopeHasItsOwnNameAndDescription(t *testing.T) {
	names := map[string]bool{}
	descriptions := map[string]bool{}
	for _, scope := range Scopes() {
		names[scope.Name] = true
		descriptions[scope.Description] = true
	}

	assert.Len(t, names, 72)
	assert.Len(t, descriptions, 72)
}

func TestScopeLengthWarning(t *testing.T) {
	var reads []string
	for _, scope := range Scopes() {
		if strings.HasSuffix(scope.Name, ":read") {
			reads = append(reads, scope.Name)
		}
	}

	assert.Contains(t, ScopeLengthWarning(WithRequired(reads)), "450 characters")
	assert.Empty(t, ScopeLengthWarning([]string{strings.Repeat("a", 300)}))
}

func TestUnknownScopeWarningSuggestsTheRealName(t *testing.T) {
	assert.Empty(t, UnknownScopeWarning("shift:read"))

	tests := []struct{ scope, want string }{
		{"shifts:read", "did you mean shift:read?"},
		{"Employee:Read", "did you mean employee:read?"},
		{"employee.read", "did you mean employee:read?"},
		{"revenue:create", "did you mean revenue:set?"},
		{"portal:read", "leave it out"},
		{"everything", "correct it or leave it out"},
	}
	for _, test := range tests {
		t.Run(test.scope, func(t *testing.T) {
			assert.Contains(t, UnknownScopeWarning(test.scope), test.want)
		})
	}
}

func TestACustomerReadsNoJargon(t *testing.T) {
	for _, name := range append(ScopeNames(), "unknown:read") {
		scope, _ := FindScope(name)

		assert.NotEmpty(t, scope.ForCustomer(), name)
		assert.NotRegexp(t, `(?i)token|claim|scope|oauth|undocumented`, scope.ForCustomer(), name)
	}

	offline, _ := FindScope("offline_access")
	assert.Equal(t, "Stay connected until you disconnect.", offline.ForCustomer())
}

func TestPayIsAsSensitiveAsABirthDate(t *testing.T) {
	resources := map[string]bool{}
	for _, scope := range Scopes() {
		if scope.Sensitive {
			resource, _, _ := strings.Cut(scope.Name, ":")
			resources[resource] = true
		}
	}

	want := []string{"bankaccount", "birthdate", "payrates", "payroll", "salaries", "ssn", "timeandcost"}
	assert.Equal(t, want, slices.Sorted(maps.Keys(resources)))
}
