package steps

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"planday-connect/internal/httpclient"
	"planday-connect/internal/phone"
	"planday-connect/internal/view"
)

// PhonePage is what the Authorize screen knows of the phone page. The zero value is one that is not served.
type PhonePage struct {
	phone.Status
	Preview  bool   // The demo serves it on loopback, unasked.
	NextHost string // Where ServePhone would take it, if there is a choice.
}

func (p PhonePage) isOn() bool { return p.Served() && !p.Preview }

// SetPhonePage says where the phone page is now, and puts its link in the QR code.
func (a *Authorize) SetPhonePage(page PhonePage) {
	a.phone = page
	a.qr.encode(a.QRContent())
	a.showStatus()
}

// QRContent returns the address that the QR code holds.
func (a *Authorize) QRContent() string { return cmp.Or(a.shortLink(), a.attempt.URL) }

func (a *Authorize) shortLink() string { return cmp.Or(a.phone.Link, a.attempt.ShortURL) }

func (a *Authorize) phoneKeys() []Key {
	if !a.phone.isOn() {
		return []Key{a.serveKey()}
	}

	var keys []Key
	if a.phone.NextHost != "" {
		move := newKey("m", "move", "Serve the phone page on "+a.phone.NextHost+" instead")
		keys = append(keys, move.withAction(ServePhone))
	}
	return append(keys, newKey("M", "stop serving", "Take the phone page off the network").withAction(StopPhone))
}

func (a *Authorize) serveKey() Key {
	if a.settings.Minimal { // The key only explains that.
		return newKey("m", helpOnly, "The phone page needs PKCE, which --minimal turns off").withAction(ServePhone)
	}
	about := "Serve a page on this network from which a phone can finish the sign-in"
	if a.inDemo {
		about = "Serve the phone page and the sandbox's consent pages on this network"
	}
	return newKey("m", "phone", about).withAction(ServePhone)
}

// codeLines says what the QR code holds, what is served to whom, and what m would change.
func (a *Authorize) codeLines(f Frame, width int, hasCode bool) []string {
	var lines []string
	if hasCode {
		lines = f.Paint(f.Base, a.codeCaption(), width)
	}
	if !a.phone.Preview {
		lines = append(lines, shortLinkLines(f, a.shortLink(), width)...)
		lines = append(lines, f.Render(view.PhoneRows(a.phone.Status, a.settings, f.Facts), width)...)
	}
	if offer := a.phoneOffer(hasCode); offer != "" && !a.pasting {
		lines = append(lines, f.Paint(f.Base, offer, width)...)
	}
	return lines
}

// codeCaption never asks for a scan of a link that no phone can open.
func (a *Authorize) codeCaption() string {
	switch {
	case a.phone.Preview:
		return "The QR code holds a short link, for this machine only. Press m to let phones in."
	case httpclient.IsLoopbackURL(a.QRContent()):
		return "The QR code holds an address on this machine, which a phone cannot open."
	case a.shortLink() != "":
		return "Scan the QR code, or type this link:"
	default:
		return "Or scan the QR code with a phone."
	}
}

// shortLinkLines keeps a link on one row, so that it can be typed or selected. To fit beside the QR code at 80
// columns, it uses the margin and leaves out the scheme, which a browser adds.
func shortLinkLines(f Frame, link string, width int) []string {
	width += margin
	label := link
	if len(label) > width {
		label = strings.TrimPrefix(link, "http://")
	}
	if len(label) <= width {
		return linkLines(f, label, link, "short", width)
	}

	// A host's name can be of any length. It and the secret are each still in one piece.
	site, secret := path.Split(link)
	return slices.Concat(linkLines(f, site, link, "short", width), linkLines(f, secret, link, "short", width))
}

func (a *Authorize) phoneOffer(hasCode bool) string {
	switch {
	case a.phone.isOn() && a.phone.NextHost != "":
		return "No answer on the phone? Press m to move to " + a.phone.NextHost + "."
	case a.shortLink() != "" || a.settings.Minimal || httpclient.IsLoopbackURL(a.attempt.URL):
		return ""
	case hasCode:
		return "Press m to serve a page on this network that guides the phone."
	case !a.qr.canDraw():
		return "For a phone, press m: a page on this network, with a short link."
	default:
		return "" // The panel names the key.
	}
}
