package steps

import (
	"fmt"
	"strings"

	"planday-connect/internal/snippet"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
)

// Layout implements Layouter.
func (t *Token) Layout(f Frame) {
	t.appID = sizedField(f, t.appID)
	t.scroll = t.scroll.fit(t.page(f).body)
}

// View implements Step.
func (t *Token) View(f Frame) []string { return t.page(f).view(f, t.scroll) }

// Copied returns the text for a Copy action.
func (t *Token) Copied() string {
	if guide, err := snippet.Guide(t.appIDInSteps(), t.scopes); t.asGuide && err == nil {
		return guide
	}

	var message strings.Builder
	message.WriteString("As an administrator of your Planday portal, with access to all departments:\n")
	for i, instruction := range view.ConnectAppSteps(t.appIDInSteps()) {
		fmt.Fprintf(&message, "%d. %s\n", i+1, instruction)
	}
	return message.String()
}

// appIDInSteps stands in for an App ID that is missing or wrong.
func (t *Token) appIDInSteps() string {
	if clientID, err := t.parseAppID(); err == nil {
		return clientID
	}
	return "the App ID"
}

func (t *Token) page(f Frame) page {
	rows := view.ConnectAppRows(t.appIDInSteps(), t.issuer)
	if t.customer != "" {
		rows[0] = theme.Heading("", "Reconnect "+t.customer+" with a new Token")
	}
	content := form{lines: f.render(rows...)}
	content.addField(f, fieldView{
		label:   "App ID",
		hint:    appIDHint,
		value:   inputView(f, t.appID),
		focused: !t.onToken,
		err:     t.appIDErr,
	})
	content.addField(f, fieldView{
		label:   "Token",
		hint:    "Paste it, or an env file that holds it. It is never shown.",
		value:   t.token.view(f, t.onToken),
		focused: t.onToken,
		err:     t.tokenErr,
	})
	if !t.onToken {
		content.focus.first = 0 // Nothing else would bring the steps back.
	}
	return content.page(f, nil)
}
