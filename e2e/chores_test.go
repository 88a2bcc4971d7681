//go:build e2e && linux

package e2e

import (
	"encoding/csv"
	"os"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/sandbox"
)

func TestTheManualsThreeChores(t *testing.T) {
	t.Parallel()
	manual, err := os.ReadFile("../docs/api.md")
	require.NoError(t, err)
	_, section, _ := strings.Cut(string(manual), "## Three chores")
	section, _, _ = strings.Cut(section, "\n## ")
	chores := regexp.MustCompile("(?s)```sh\n(.*?)```").FindAllStringSubmatch(section, -1)
	require.Len(t, chores, 3)

	u := newUser(t, "PLANDAY_SCOPES=shift:read department:create department:read")
	u.useSandbox(sandbox.Options{AutoApprove: true})
	u.mustRun("login")
	u.setenv("BROWSE_SUFFIX", "&portal=1002")
	u.mustRun("login", "--profile", "hotel")
	run := func(chore int) string { return mustRunCommand(t, u.command("sh", "-ec", chores[chore][1])) }

	run(0)
	shifts, err := csv.NewReader(strings.NewReader(u.readFile("shifts.csv"))).ReadAll()
	require.NoError(t, err)
	days := map[string]bool{}
	for _, shift := range shifts {
		assert.Greater(t, shift[0], time.Now().Add(-time.Hour).Format(time.DateOnly))
		assert.Equal(t, "1", shift[3])
		days[shift[0]] = true
	}
	assert.Len(t, days, 7)

	id := strings.TrimSpace(run(1))
	assert.Equal(t, "Terrace\n", u.mustRun("api", "hr/v1.0/departments/"+id, "--jq", ".data.name"))

	assert.Equal(t, "Sample Cafe\nSample Hotel\n", run(2))
}
