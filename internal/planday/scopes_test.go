package planday

import (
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
