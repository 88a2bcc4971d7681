//go:build e2e && linux

package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
)

// The program runs in a VTE terminal under Xvfb, and zbar reads the code off a screenshot.
// Where no code can fit the window, it reads the image that the i key gives instead.
func TestTheCodeScansInARealTerminal(t *testing.T) {
	few, many := "employee:read", strings.Join(planday.ScopeNames()[:34], ",")
	for _, theme := range []string{"dark", "light"} {
		for _, c := range []struct{ name, size, scopes, key, env string }{
			{"few", "120x40", few, "", "A="},
			{"few", "80x24", few, "f", "A="},
			{"many", "120x40", many, "f", "A="},
			{"many", "80x24", many, "i", "A="},
			{"no-colour", "120x40", few, map[string]string{"light": "n"}[theme], "NO_COLOR=1"},
		} {
			t.Run(fmt.Sprint(theme, "-", c.size, "-", c.name), func(t *testing.T) { scan(t, theme, c.size, c.scopes, c.key, c.env) })
		}
	}
}

func scan(t *testing.T, theme, size, scopes, key, env string) {
	u := newUser(t, env, "BROWSER=sh record")
	u.useSandbox(sandbox.Options{})
	require.NoError(t, os.WriteFile(filepath.Join(u.home, "record"), []byte(`echo "$1" >>opened`), 0o600))
	opened := func() []string {
		lines, _ := os.ReadFile(filepath.Join(u.home, "opened"))
		return strings.Fields(string(lines))
	}
	display, stop, err := serve(u.command("Xvfb", "-displayfd", "1", "-screen", "0", "1400x1000x24", "-nolisten", "tcp", "-noreset"))
	require.NoError(t, err)
	defer stop()
	u.env = append(u.env, "DISPLAY=:"+display)
	launcher, err := filepath.Abs("../scripts/in-terminal")
	require.NoError(t, err)
	window := strings.TrimSpace(succeed(t, u.command(launcher, theme, size, program, "--scope", scopes)))

	// Enter does nothing on the Authorize screen, so pressing it once too often is harmless.
	require.Eventually(t, func() bool { return finish(u.command("xdotool", "key", "Return")).code == 0 && len(opened()) > 0 },
		time.Minute, 300*time.Millisecond)
	if key != "" {
		succeed(t, u.command("xdotool", "key", key))
	}
	picture := filepath.Join(t.ArtifactDir(), "screen.png")
	require.Eventually(t, func() bool {
		finish(u.command("import", "-window", window, picture))
		source := picture
		if key == "i" {
			source = opened()[len(opened())-1]
		}
		return filepath.IsAbs(source) && strings.TrimSpace(finish(u.command("zbarimg", "--quiet", "--raw", "-Sdisable", "-Sqrcode.enable", source)).out) == opened()[0]
	}, 20*time.Second, 300*time.Millisecond)
}
