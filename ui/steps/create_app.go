package steps

import (
	"slices"
	"strings"

	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/config"
	"planday-connect/internal/planday"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
)

// CreateApp says what to enter under Create App in Planday, and asks for the App ID that this gives.
type CreateApp struct {
	theme       *theme.Theme
	issuer      string
	scopes      []string
	redirectURI string

	clientID textinput.Model
	err      error
	copied   string
	scroll   scroller
}

// NewCreateApp returns the screen, with no App ID.
func NewCreateApp(t *theme.Theme, issuer string) *CreateApp {
	c := &CreateApp{theme: t, issuer: issuer, clientID: newInput(t, appIDPlaceholder)}
	c.clientID.Focus()
	return c
}

// Present shows what the app must have, and keeps an App ID that was given before.
func (c *CreateApp) Present(scopes []string, redirectURI string) {
	c.scopes = scopes
	c.redirectURI = redirectURI
	c.scroll = scroller{}
}

// ClientID returns the App ID, which is valid once Next was chosen.
func (c *CreateApp) ClientID() string { return c.clientID.Value() }

// Copied returns the text for a Copy action.
func (c *CreateApp) Copied() string { return c.copied }

// Keys implements Step.
func (c *CreateApp) Keys() []Key {
	keys := []Key{
		newKey("enter", "continue", "Check the App ID and go on to authorize").withAction(Next),
		c.copyKey(newKey("ctrl+y", "copy URL", "Copy the redirect URL"), c.redirectURI),
	}
	if scopes := planday.APIScopes(c.scopes); len(scopes) > 0 {
		copyScopes := newKey("ctrl+s", "copy scopes", "Copy the scopes to tick")
		keys = append(keys, c.copyKey(copyScopes, strings.Join(scopes, " ")))
	}
	return append(keys,
		newKey(c.theme.UpDown, "scroll", "Scroll; page up and page down go further").
			boundTo("up", "down", "pgup", "pgdown").
			withKeyHandler(c.scroll.move),
		newKey("ctrl+u", "clear", "Clear the field").withHandler(c.clientID.Reset),
		backKey("Go back to the scopes, keeping the App ID"),
		helpKey(),
		typingQuitKey(),
	)
}

func (c *CreateApp) copyKey(k Key, content string) Key {
	return k.withAction(Copy).withHandler(func() { c.copied = content })
}

// Update implements Step.
func (c *CreateApp) Update(msg tea.KeyMsg) Action {
	c.err = nil
	action, matched := dispatch(c.Keys(), msg)
	if !matched {
		c.err = editAppID(&c.clientID, msg, c.issuer)
	}
	if action != Next {
		return action
	}

	clientID, err := config.ParseClientID(c.clientID.Value(), c.issuer)
	if err != nil {
		c.err = err
		return None
	}
	c.clientID.SetValue(clientID)
	return Next
}

// Layout implements Layouter.
func (c *CreateApp) Layout(f Frame) {
	c.clientID = sizedField(f, c.clientID)
	c.scroll = c.scroll.fit(c.page(f).body)
}

// View implements Step.
func (c *CreateApp) View(f Frame) []string { return c.page(f).view(f, c.scroll) }

func (c *CreateApp) page(f Frame) page {
	field := fieldView{
		label:   "App ID",
		hint:    appIDHint,
		value:   inputView(f, c.clientID),
		focused: true,
		err:     c.err,
	}.lines(f)
	bottom := slices.Concat([]string{f.horizontalRule()}, field[:len(field)-1]) // Without its blank line.

	top := []string{f.Title.Render("Create the app in Planday")}
	return newPage(f, top, f.render(view.CreateAppRows(c.scopes, c.redirectURI)...), bottom)
}
