package ui_test

import (
	"testing"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/stretchr/testify/assert"

	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/testkit/wizard"
)

// shownFields are the keys that reach each field which shows its text. The API tab's are in the demo.
var shownFields = map[string][]string{
	"App ID":              {},
	"redirect URL":        {"down"},
	"the grid":            {"enter"},
	"scopes by name":      {"enter", "+"},
	"scope filter":        {"enter", "/"},
	"call search":         {"enter", "enter", "a", "7", "/"},
	"a call's value":      {"enter", "enter", "a", "7", "/", "GET employees/7", "enter", "enter"},
	"a call's parameters": {"enter", "enter", "a", "7", "/", "GET employees/7", "enter", "enter", "up"},
	"the file to explain": {"down", "down", "enter", "down"},
}

func TestNoFieldShowsAPastedSecret(t *testing.T) {
	t.Parallel()
	// Each secret has "Wo7K" in it.
	const token = "VxLtcy_OWkWo7Kqs4uFhTg"
	pastes := []string{
		token,
		"Token: " + token,
		"refresh_token=" + token,
		`{"refresh_token":"` + token + `","client_id":"` + sandbox.AppID + `"}`,
		"{\r  \"access_token\": \"" + token + "\",\r  \"expires_in\": 3600\r}",
		"Wo7Kcy/OWk+PKqs4u/hTg9x/==",
		"Wo7KcyOWkPKqs4uhTg9xAb==",
		"Wo7K-y_OWk-oPKqs-uFhTg",
		"http://localhost:8765/callback?code=" + token + "&state=1",
		"curl " + planday.APIURL + "/hr/v1.0/employees -H 'Authorization: Bearer " + token + "'",
		"Token: " + token + " App ID: " + sandbox.AppID,
	}
	for field, keys := range shownFields {
		onStart(t, demoSetup(), func(t *testing.T, d *wizard.Driver) {
			d.Press(keys...)
			for _, pasted := range pastes {
				for _, isBracketed := range []bool{false, true} {
					d.Send(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(pasted), Paste: isBracketed})
					assert.NotRegexp(t, "(?i)Wo7K", d.Screen(), "%s: %s", field, pasted)
				}
			}
		})
	}
}

func TestAFieldTakesAPasteThatFitsIt(t *testing.T) {
	t.Parallel()
	pastes := map[string][]string{
		"App ID": {
			sandbox.AppID, "5a4db0c5-0000-4000-8000-00000000001", "5a4db0c5-OO00-4000-8000-000000000001",
		},
		"redirect URL":   {"https://app.example/integrations/planday?tenant=north"},
		"scopes by name": {"employee:read,shift:read", "punchclockkioskprofiles:read"},
		"scope filter":   {"punchclockkioskprofile:read", "GET /hr/v1.0/employees/7?special=Ssn,BankAccount,BirthDate"},
		"call search":    {planday.APIURL + "/hr/v1.0/departments", "/scheduling/v1.0/shifts?from=2026-03-01"},
		"a call's value": {"2026-03-01T00:00:00.000Z", "1001,1002,1003,1004,1005"},
		"a call's parameters": {
			"createdFrom=2026-03-01T00:00:00Z&limit=5", "searchQuery=someone.with.a.long.name@example.com",
		},
	}
	for field, list := range pastes {
		for _, pasted := range list {
			onStart(t, demoSetup(), func(t *testing.T, d *wizard.Driver) {
				d.Press(shownFields[field]...)
				d.Press("ctrl+u")
				d.Paste(pasted)
				assert.Contains(t, d.Screen(), pasted, field)
			})
		}
	}
}

func TestARefusedPasteSaysWhy(t *testing.T) {
	t.Parallel()
	for field, keys := range shownFields {
		onStart(t, demoSetup(), func(t *testing.T, d *wizard.Driver) {
			d.Press(keys...)
			d.Paste("VxLtcy_OWkWo7Kqs4uFhTg")
			assert.Regexp(t, "may hold a secret|looks like the Token|An opaque token", d.Screen(), field)
		})
	}
}
