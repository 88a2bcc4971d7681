package snippet

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/planday"
)

const unknownScopeWording = "A permission with no description. Ask the app's maker what it is for."

func TestTheGuideExplainsEachScopeOnce(t *testing.T) {
	guide, err := Guide("my-app", planday.ScopeNames())
	require.NoError(t, err)

	assert.Contains(t, guide, "Enter this App ID, and save: `my-app`\n")
	assert.Contains(t, guide, "- Stay connected until you disconnect. (`offline_access`)\n")
	assert.Contains(t, guide, "- See the schedule: who works where and when. (`shift:read`)\n")
	assert.Contains(t, guide, "- **Sensitive:** See employees' social security numbers. (`ssn:read`)\n")
	assert.Equal(t, 15, strings.Count(guide, "**Sensitive:**"))
	assert.NotContains(t, guide, unknownScopeWording)
	assert.NotContains(t, guide, "id_token")
	for _, name := range planday.ScopeNames() {
		assert.Equal(t, 1, strings.Count(guide, "(`"+name+"`)"), name)
	}
}

func TestTheGuideKeepsForeignTextAsText(t *testing.T) {
	tests := map[string]string{
		"[a](http://b)": "`[a](http://b)`",
		"<img>":         "`<img>`",
		"a`*b*":         "`` a`*b* ``",
		"``a`":          "``` ``a` ```",
		"a\n# b":        "`a\\x0a# b`",
	}
	for foreign, want := range tests {
		guide, err := Guide(foreign, []string{foreign})
		require.NoError(t, err)
		assert.Contains(t, guide, "and save: "+want+"\n")
		assert.Contains(t, guide, "- "+unknownScopeWording+" ("+want+")\n")
	}
}
