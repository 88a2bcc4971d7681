package steps

import (
	"slices"

	"planday-connect/config"
	"planday-connect/internal/doctor"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
)

// SetMistake says why the server refuses this request.
func (a *Authorize) SetMistake(mistake *doctor.Mistake) {
	a.mistake = mistake
	a.showStatus()
}

// ShowMistake closes the paste field, so that the keys which fix the mistake work.
func (a *Authorize) ShowMistake() {
	a.closePasteField()
	a.showStatus()
}

// Mistake returns the mistake for a FixMistake or UseRegistered action.
func (a *Authorize) Mistake() *doctor.Mistake { return a.mistake }

func (a *Authorize) mistakeKeys() []Key {
	if a.mistake == nil || a.mistake.Field == doctor.FieldPKCE { // No screen has a field for that.
		return nil
	}

	about := "Abandon this attempt and go to " + blamedField(a.mistake)
	keys := []Key{newKey("e", "fix", about).withAction(FixMistake).asEssential()}
	if a.hasRegisteredSpelling() {
		keys = append(keys, newKey("r", "use it", "Start again with the registered redirect URL").
			withAction(UseRegistered))
	}
	return keys
}

// hasRegisteredSpelling reports whether the server takes another redirect URL, which the App screen would too.
func (a *Authorize) hasRegisteredSpelling() bool {
	if a.mistake.RedirectURI == "" {
		return false
	}
	_, err := config.ParseRedirectURI(a.mistake.RedirectURI)
	return err == nil
}

func blamedField(mistake *doctor.Mistake) string {
	switch mistake.Field {
	case doctor.FieldAppID:
		return "the App ID"
	case doctor.FieldRedirectURI:
		return "the redirect URL"
	case doctor.FieldScopes:
		return "the scopes"
	case doctor.FieldPKCE:
		return "PKCE"
	default:
		return "the App ID and redirect URL"
	}
}

func (a *Authorize) mistakeAdvice() string {
	switch {
	case a.mistake.Field == doctor.FieldPKCE && a.settings.Minimal:
		return "Quit, and run again without --minimal."
	case a.mistake.Field == doctor.FieldPKCE:
		return "Quit, and run again with --minimal."
	case a.hasRegisteredSpelling():
		return "Press r to use that, or e to edit it."
	case a.mistake.Remedy != "":
		return text.Sentence(a.mistake.Remedy) + " Press e to edit the app."
	default:
		return "It will be refused. Press e to fix it."
	}
}

// mistakeLines names the field in its first line, which may be all that a small window shows.
func (a *Authorize) mistakeLines(f Frame, width int) []string {
	width -= barWidth
	lines := slices.Concat(
		[]string{f.Alert.Render(" Check " + blamedField(a.mistake) + " ")},
		f.Paint(f.Bold, a.mistake.Sentence, width),
		f.Render([]theme.Row{theme.Paragraph("", a.mistakeAdvice())}, width),
	)
	for i, line := range lines {
		lines[i] = f.Shapes.Bad.Render(f.Bar) + " " + line
	}
	return lines
}
