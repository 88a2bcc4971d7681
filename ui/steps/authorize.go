package steps

import (
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/config"
	"planday-connect/flow"
	"planday-connect/internal/doctor"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
)

// Authorize shows the address to open while the answer is awaited.
type Authorize struct {
	theme    *theme.Theme
	attempt  *flow.Attempt
	settings config.Settings
	inDemo   bool

	isStepping bool
	customer   string // Whose connection is being mended, if anyone's is.

	qr      qrCode
	phone   PhonePage
	mistake *doctor.Mistake
	consent *consentForm // In the demo, it covers the screen while it is open.
	flow    *flowTab     // The address's parameters. They cover the screen while they are open.
	window  window       // At the last layout.
	pasting bool         // The paste field is open.
	paste   []rune
	scroll  scroller
}

// NewAuthorize returns the screen for an attempt that has begun.
func NewAuthorize(t *theme.Theme, attempt *flow.Attempt, s config.Settings, inDemo bool) *Authorize {
	a := &Authorize{
		theme:    t,
		attempt:  attempt,
		settings: s,
		inDemo:   inDemo,
		qr:       newQRCode(t, s.QR),
	}
	a.qr.encode(a.QRContent())
	return a
}

// TakePaste returns the text for a Paste action, and empties the field for another try.
func (a *Authorize) TakePaste() string {
	pasted := string(a.paste)
	a.paste = nil
	return pasted
}

// SetStepping says whether the sign-in will pause before the exchange.
func (a *Authorize) SetStepping(isOn bool) { a.isStepping = isOn }

// SetCustomer names the portal that has to approve, for a reconnection.
func (a *Authorize) SetCustomer(customer string) { a.customer = customer }

// Bare reports whether the screen wants the whole window, with no header or footer.
func (a *Authorize) Bare() bool { return a.qr.fullScreen }

// Keys implements Step.
func (a *Authorize) Keys() []Key {
	if a.pasting {
		return a.pasteKeys()
	}
	if a.consent != nil {
		return a.consent.keys(a.showStatus)
	}
	if a.flow != nil {
		return a.flowKeys()
	}

	var keys []Key
	if a.qr.fullScreen {
		keys = append(keys, newKey("esc", "back", "Leave the full screen").
			boundTo("esc", "f", "enter").
			withHandler(func() { a.qr.fullScreen = false }))
	}
	keys = append(keys, a.mistakeKeys()...)
	if a.inDemo {
		keys = append(keys, a.demoKeys()...)
	}
	keys = append(keys, a.flowKey())
	keys = append(keys, a.phoneKeys()...)
	keys = append(keys,
		newKey("o", "open", "Open the address in the browser").withAction(OpenBrowser),
		newKey("c", "copy", "Copy the address").withAction(Copy),
		a.stepKey(),
		newKey("u", "print", "Print the address as one unbroken line").withAction(PrintURL),
		newKey("p", "paste", "Paste the address that the browser ended on; a paste alone does too").
			withHandler(a.openPasteField),
	)
	keys = append(keys, a.qr.keys(a.window, a.switchCells)...)
	return append(keys,
		a.scroll.key(a.theme, helpOnly),
		backKey("Abandon this attempt and go back"),
		helpKey(),
		quitKey(),
	)
}

func (a *Authorize) pasteKeys() []Key {
	return []Key{
		newKey("enter", "use it", "Finish the sign-in with this address").withAction(Paste),
		newKey("ctrl+u", "clear", "Empty the field").withHandler(func() { a.paste = nil }),
		newKey("esc", "cancel", "Close the field and go on waiting").withHandler(a.closePasteField),
		typingHelpKey(),
		typingQuitKey(),
	}
}

// Update implements Step.
func (a *Authorize) Update(msg tea.KeyMsg) Action {
	action, matched := dispatch(a.Keys(), msg)
	if action == Paste && len(a.paste) == 0 {
		return None
	}
	if matched {
		return action
	}

	if isPaste(msg) {
		a.openPasteField()
	}
	if a.pasting {
		a.editPasteField(msg)
	}
	// A whole callback address needs no confirming. A bare code does, as anything could be one.
	if msg.Paste && strings.Contains(string(msg.Runes), "state=") {
		return Paste
	}
	return None
}

// switchCells switches between half blocks and dense cells, and to full screen if the QR code fits only there.
func (a *Authorize) switchCells() {
	a.qr.candidates = a.qr.otherCandidates()
	if a.layoutFor(a.window).placement == noCode {
		a.qr.fullScreen = true
	}
}

// showStatus brings the top of the status into view, for news that must not be missed.
func (a *Authorize) showStatus() {
	a.qr.fullScreen = false
	a.consent = nil
	a.flow = nil
	a.scroll = scroller{}
}

func (a *Authorize) openPasteField() {
	a.pasting = true
	a.showStatus()
}

func (a *Authorize) closePasteField() {
	a.pasting = false
	a.paste = nil
}

func (a *Authorize) editPasteField(msg tea.KeyMsg) {
	if msg.Type == tea.KeyBackspace {
		a.paste = a.paste[:max(len(a.paste)-1, 0)]
	} else if len(a.paste) <= text.MaxSize {
		a.paste = append(a.paste, msg.Runes...)
	}
}
