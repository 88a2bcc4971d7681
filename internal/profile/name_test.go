package profile

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestCheckName(t *testing.T) {
	refused := []string{"", "..", "../x", `a\b`, ".hidden", "-flag", "NUL", "com1.x", "é", strings.Repeat("a", 65)}
	for _, name := range refused {
		require.Error(t, CheckName(name), name)
	}
	for _, name := range []string{"default", "Acme_2.eu-west", "comp", "1001"} {
		assert.NoError(t, CheckName(name))
	}
}
