package steps

import (
	"fmt"
	"strings"

	"planday-connect/internal/planday"
	"planday-connect/internal/theme"
)

// Layout implements Layouter.
func (t *Token) Layout(f Frame) {
	t.appID = sizedField(f, t.appID)
	t.scroll = t.scroll.fit(t.page(f).body)
}

// View implements Step.
func (t *Token) View(f Frame) []string { return t.page(f).view(f, t.scroll) }

// Copied returns what Copy is about.
func (t *Token) Copied() string {
	var message strings.Builder
	message.WriteString("As an administrator of your Planday portal, with access to all departments:\n")
	for i, instruction := range t.instructions() {
		fmt.Fprintf(&message, "%d. %s\n", i+1, instruction)
	}
	return message.String()
}

func (t *Token) instructions() []string {
	appID := "the App ID"
	if clientID, err := t.parseAppID(); err == nil {
		appID = clientID
	}
	return []string{
		"Open " + planday.AccessPage + " in Planday.",
		"Press Connect App, enter " + appID + " and save.",
		"Press Authorize beside the app, and approve.",
		"Hand over the Token that then appears. Guard it like a password.",
	}
}

func (t *Token) page(f Frame) page {
	rows := []theme.Row{
		theme.Heading("", "Connect with a Token"),
		theme.Muted("An administrator of the portal, with access to all departments, does this:"),
		{},
	}
	for i, instruction := range t.instructions() {
		rows = append(rows, theme.Item(fmt.Sprintf("%d.", i+1), instruction))
	}
	rows = append(rows, theme.Row{})
	if t.issuer != planday.Issuer {
		rows = append(rows, theme.Muted("The Token goes to "+t.issuer+", and not to Planday."), theme.Row{})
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
