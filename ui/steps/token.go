package steps

import (
	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/config"
	"planday-connect/internal/extract"
	"planday-connect/internal/signin"
	"planday-connect/internal/theme"
)

// Token takes the refresh token that an administrator got with Planday's Connect App button.
type Token struct {
	theme    *theme.Theme
	issuer   string
	appID    textinput.Model
	appIDErr error
	token    hiddenField
	tokenErr error
	onToken  bool // Otherwise the App ID has the focus.
	scroll   scroller

	customer string   // Who is being reconnected, if anyone is.
	scopes   []string // Theirs, for the guide.
	asGuide  bool     // Which of the copy keys was pressed last.
}

// NewToken returns the screen, with both fields empty.
func NewToken(t *theme.Theme, issuer string) *Token {
	screen := &Token{theme: t, issuer: issuer, appID: newInput(t, appIDPlaceholder)}
	screen.setFocus(false)
	return screen
}

// SetCustomer says whom the Token is to reconnect, and with which scopes.
func (t *Token) SetCustomer(customer string, scopes []string) {
	t.customer = customer
	t.scopes = scopes
}

// ClientID returns what the App ID field holds.
func (t *Token) ClientID() string { return t.appID.Value() }

// SetClientID fills in the App ID, and moves the focus to the first field that needs it.
func (t *Token) SetClientID(clientID string) {
	t.appID.SetValue(clientID)
	t.appIDErr = nil
	_, err := t.parseAppID()
	t.setFocus(err == nil)
}

func (t *Token) parseAppID() (string, error) { return config.ParseClientID(t.appID.Value(), t.issuer) }

// requireAppID reports whether the App ID is good, and otherwise goes to its field and says why not.
func (t *Token) requireAppID() bool {
	var clientID string
	clientID, t.appIDErr = t.parseAppID()
	if t.appIDErr != nil {
		t.setFocus(false)
		return false
	}
	t.appID.SetValue(clientID)
	return true
}

func (t *Token) setFocus(onToken bool) {
	t.onToken = onToken
	setInputFocus(&t.appID, !onToken)
}

// Keys implements Step.
func (t *Token) Keys() []Key {
	keys := []Key{
		submitKey("connect", "Test the Token with a refresh, and save the connection", &t.token),
		newKey("ctrl+y", "copy steps", "Copy the steps, to send to the administrator").
			withHandler(func() { t.asGuide = false }).
			withAction(Copy),
	}
	if t.customer != "" {
		keys = append(keys, newKey("ctrl+g", "guide", "Copy the customer's guide, which also explains each scope").
			withHandler(func() { t.asGuide = true }).
			withAction(Copy))
	}
	return append(keys,
		moveKey(t.theme, &t.token, func() { t.setFocus(!t.onToken) }),
		newKey("ctrl+u", "clear", "Clear the field").withHandler(t.clearField),
		backKey("Go back to the start, keeping these"),
		typingHelpKey(),
		typingQuitKey(),
	)
}

// Update implements Step.
func (t *Token) Update(msg tea.KeyMsg) Action {
	action, matched := dispatch(t.Keys(), msg)
	if action == Copy && !t.requireAppID() { // The administrator could not follow the steps.
		return None
	}
	if matched {
		return action
	}

	if !t.onToken && t.belongsInTokenField(msg) {
		t.setFocus(true)
	}
	if !t.onToken {
		t.appIDErr = editAppID(&t.appID, msg, t.issuer)
		return None
	}

	t.token.update(msg)
	t.tokenErr = nil
	if msg.Paste {
		t.takeAppIDFrom(t.token.value())
	}
	return None
}

// belongsInTokenField keeps a secret off the screen when it is pasted one field too high.
func (t *Token) belongsInTokenField(msg tea.KeyMsg) bool {
	if !mayBeSecret(msg) {
		return false
	}
	if found, _ := extract.FindCredentials(withLineFeeds(string(msg.Runes))); found.IsNamed {
		return true
	}
	// An earlier Token must not be lost. The App ID field then refuses the paste.
	return mayBeTokenNotAppID(msg) && t.token.isEmpty()
}

func (t *Token) clearField() {
	if t.onToken {
		t.token.clear()
		t.tokenErr = nil
	} else {
		t.appID.Reset()
		t.appIDErr = nil
	}
}

// takeAppIDFrom uses the App ID in an env file, since it and that file's token belong together.
func (t *Token) takeAppIDFrom(pasted string) {
	if clientID := signin.FindAppID(pasted); clientID != "" {
		t.appID.SetValue(clientID)
		t.appIDErr = nil
	}
}

// Answers returns the App ID and the refresh token. If one is bad, the screen says why and ok is false.
func (t *Token) Answers() (clientID, refreshToken string, ok bool) {
	pasted := t.token.submit()
	if t.onToken {
		t.takeAppIDFrom(pasted)
	}

	if !t.requireAppID() {
		return "", "", false
	}
	clientID = t.ClientID()

	movesOn := !t.onToken && t.token.isEmpty()
	t.setFocus(true)
	if movesOn {
		return "", "", false
	}
	refreshToken, t.tokenErr = signin.FindToken(pasted, clientID)
	return clientID, refreshToken, t.tokenErr == nil
}
