package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/connection"
	"planday-connect/internal/profile"
	"planday-connect/internal/text"
)

// situation is everything that bears on the choice.
type situation struct {
	flag      string // "--profile" names the profile "flag"; or "--from-env".
	variable  bool   // PLANDAY_PROFILE names the profile "variable".
	selection string // "valid" names the profile "selected"; or "damaged".
	profiles  string // The state of every profile: "missing", "file", "keyring", "damaged" or "newer".
	token     string // PLANDAY_REFRESH_TOKEN: the profiles' "own", or "other".
}

func everySituation() []situation {
	var all []situation
	for _, flag := range []string{"", "--profile", "--from-env"} {
		for _, variable := range []bool{false, true} {
			for _, selection := range []string{"", "valid", "damaged"} {
				for _, profiles := range []string{"missing", "file", "keyring", "damaged", "newer"} {
					for _, token := range []string{"", "own", "other"} {
						all = append(all, situation{flag, variable, selection, profiles, token})
					}
				}
			}
		}
	}
	return all
}

func (s situation) files(t *testing.T) map[string]string {
	p := profile.Profile{Format: 1, Issuer: "i", APIURL: "a", ClientID: "c", AccessToken: "t", RefreshToken: "own"}
	p.Endpoints.Token = "e"
	if s.profiles == "keyring" {
		p.RefreshToken = ""
		p.KeyringAccount = "account"
		p.TokenFingerprint = profile.Fingerprint("own")
	}
	doc, err := text.JSON(p)
	require.NoError(t, err)

	files := map[string]string{}
	content := map[string]string{"file": doc, "keyring": doc, "damaged": doc + ",", "newer": `{"format":2}`}
	if content[s.profiles] != "" {
		for _, name := range []string{"flag", "variable", "selected", "default"} {
			files["profiles/"+name+".json"] = content[s.profiles]
		}
	}
	switch s.selection {
	case "valid":
		files["selected.json"] = `{"format":1,"profile":"selected"}`
	case "damaged":
		files["selected.json"] = `{"format":1,"profile":"selected",}`
	}
	return files
}

func (s situation) newApp(t *testing.T) *app {
	dir := t.TempDir()
	require.NoError(t, os.Mkdir(filepath.Join(dir, "profiles"), 0o700))
	for name, content := range s.files(t) {
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600))
	}

	variables := map[string]string{"PLANDAY_CONNECT_HOME": dir, refreshTokenVariable: s.token}
	if s.variable {
		variables[profileVariable] = "variable"
	}
	lookupEnv := func(name string) (string, bool) { return variables[name], variables[name] != "" }
	a := &app{lookupEnv: lookupEnv, manager: &connection.Manager{}}
	a.flags.fromEnv = s.flag == "--from-env"
	if s.flag == "--profile" {
		a.flags.Profile = "flag"
	}
	return a
}

// want returns the profile to use, "variables" or "failure", as the manual has it.
func (s situation) want() string {
	isNamed := s.flag != "" || s.variable
	isUsable := s.profiles == "file" || s.profiles == "keyring"
	holdsToken := isUsable && s.token == "own" && (s.variable || s.selection != "damaged")
	switch {
	case s.flag == "--from-env" && !holdsToken:
		return "variables"
	case !isNamed && s.selection == "damaged":
		return "failure"
	case !isNamed && s.profiles == "missing" && s.token != "":
		return "variables"
	case !isUsable:
		return "failure"
	case s.flag == "--profile":
		return "flag"
	case s.variable:
		return "variable"
	case s.selection != "":
		return "selected"
	default:
		return "default"
	}
}

func outcomeOf(c choice) string {
	switch {
	case c.err != nil:
		return "failure"
	case c.usesVariables():
		return "variables"
	default:
		return c.saved.Name
	}
}

func TestEveryCombinationChoosesAsTheManualSays(t *testing.T) {
	for _, s := range everySituation() {
		a := s.newApp(t)
		where := fmt.Sprintf("%+v", s)
		c := a.choose(t.Context())
		require.Equal(t, s.want(), outcomeOf(c), where)
		require.Equal(t, s.want(), outcomeOf(a.choose(t.Context())), "the second run of %s", where)
		if c.err != nil {
			continue
		}

		var said strings.Builder
		for _, warning := range c.warnings() {
			said.WriteString(warning.Message)
		}
		passedOver := map[string]bool{
			profileVariable + " is set":      s.variable && s.want() != "variable",
			refreshTokenVariable + " is set": s.token == "other" && s.want() != "variables",
			"profile selected is selected":   s.variable && s.flag != "--profile" && s.selection == "valid",
			"the selected profile":           s.flag == "" && s.selection != "" && s.want() == "variables",
		}
		for words, want := range passedOver {
			assert.Equal(t, want, strings.Contains(said.String(), words), "%s in %s", words, where)
		}
	}
}
