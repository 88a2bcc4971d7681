// Package wizard drives the real state machine, flow and sandbox with no terminal and no
// sockets. It must run inside a testing/synctest bubble, which is what makes it exact.
package wizard

import (
	"cmp"
	"context"
	"math/rand/v2"
	"net"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"reflect"
	"regexp"
	"strings"
	"sync"
	"testing/synctest"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"planday-connect/config"
	"planday-connect/internal/connection"
	"planday-connect/internal/desktop"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/machine"
	"planday-connect/internal/phone"
	"planday-connect/internal/profile"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/store"
	"planday-connect/internal/testkit"
	"planday-connect/internal/theme"
	"planday-connect/ui"
)

// Issuer is where the sandbox believes itself to be.
const Issuer = "https://id.example.com"

// Setup describes one run. Settings that are left empty get working values.
type Setup struct {
	Settings config.Settings
	Facts    desktop.Facts
	Sandbox  sandbox.Options
	Store    *store.Store
	Demo     bool
	Step     bool
	Inspect  []theme.Tab
	LocalIPs []string // The machine's addresses on its networks. With none, it is offline.

	ProfileIsNamed bool
	Returning      bool // It starts on the saved connections.
}

// Driver is a running wizard.
type Driver struct {
	*Network
	Desktop
	Model         *ui.Model
	Width, Height int
	Quit          bool
	// ManualDelivery keeps what commands return from the model until Deliver is called.
	ManualDelivery bool
	// NormalScreen holds every view that was drawn while the terminal was off the alternate screen.
	NormalScreen []string

	clock        *sandbox.Clock
	setup        Setup
	offAltScreen bool
	view         *string // Nil until it is asked for. Drawing is most of what a test costs.

	mu    sync.Mutex
	queue []tea.Msg
}

// Start shows the first screen at 80x24.
func Start(s Setup) *Driver {
	time.Sleep(time.Until(new(testkit.Clock).Now())) // Moves the bubble's clock to the tests' fixed date.
	s.Sandbox.Key = testkit.Key()
	s.Sandbox.Rand = rand.NewChaCha8([32]byte{1})

	clock := new(sandbox.Clock)
	if s.Sandbox.Now == nil {
		s.Sandbox.Now = clock.Now
	}
	d := &Driver{Network: newNetwork(sandbox.New(Issuer, s.Sandbox)), clock: clock}
	d.open(s)
	return d
}

func (d *Driver) open(s Setup) {
	d.setup = s
	d.Model = ui.New(context.Background(), d.options(s))
	d.run(d.Model.Init())
	d.Resize(80, 24)
}

// Restart quits, and runs the wizard again with no flags, against the same sandbox and saved connections.
func (d *Driver) Restart() {
	d.Stop()
	d.mu.Lock()
	d.queue = nil
	d.mu.Unlock()

	s := d.setup
	s.Settings = config.Settings{}
	s.Returning = true
	d.open(s)
}

// Stage posts an event to the sandbox's /sandbox/events, and returns the status.
func (d *Driver) Stage(event string) int {
	req := httptest.NewRequest(http.MethodPost, "http://127.0.0.1/sandbox/events", strings.NewReader(event))
	req.RemoteAddr = "127.0.0.1:1"
	recorder := httptest.NewRecorder()
	d.sandbox.ServeHTTP(recorder, req)
	return recorder.Code
}

// ApproveFor consents as the administrator of a portal, and brings the answer back as a browser would.
func (d *Driver) ApproveFor(portal int64) {
	visitor := sandbox.Visitor{Transport: d.Network, Portal: portal}
	d.Visit(must(visitor.Consent(context.Background(), d.URL(), sandbox.Approve)))
}

func (d *Driver) options(s Setup) ui.Options {
	client := httpclient.New(nil)
	client.Transport = d.Network
	client.Now = d.clock.Now

	settings := s.Settings
	settings.Issuer = cmp.Or(settings.Issuer, Issuer)
	settings.Profile = cmp.Or(settings.Profile, profile.DefaultName)
	settings.Timeout = 10 * time.Minute

	options := ui.Options{
		Settings: settings.WithProfile(profile.Profile{}),
		Manager: &connection.Manager{
			Web:    client,
			Rand:   rand.NewChaCha8([32]byte{2}),
			Listen: d.Listen,
			Store:  s.Store,
		},
		Desktop: &d.Desktop,
		Theme:   theme.Detect(s.Facts),
		Version: "test",
		Inspect: s.Inspect,
		Step:    s.Step,
		Phone:   phone.Options{Addresses: s.addresses},

		ProfileIsNamed:      s.ProfileIsNamed,
		IssuerIsNamed:       s.Settings.Issuer != "",
		StartsAtConnections: s.Returning,
	}
	if s.Demo {
		options.Visitor = &sandbox.Visitor{
			Transport:  d.Network,
			Pages:      d.sandbox.Pages(),
			Clock:      d.clock,
			Disconnect: d.sandbox.Disconnect,
		}
	}
	return options
}

func (s Setup) addresses() []phone.Address {
	var addresses []phone.Address
	for _, ip := range s.LocalIPs {
		addresses = append(addresses, phone.Address{IP: netip.MustParseAddr(ip), Flags: net.FlagUp | net.FlagRunning})
	}
	return addresses
}

// Stop ends the wizard and lets its timers run out.
func (d *Driver) Stop() ui.Outcome {
	outcome := d.Model.Close()
	d.view = nil
	time.Sleep(time.Minute)
	return outcome
}

// run runs a command in the background, as Bubble Tea does.
func (d *Driver) run(cmd tea.Cmd) {
	if cmd != nil {
		go d.execute(cmd)
	}
}

func (d *Driver) execute(cmd tea.Cmd) {
	msg := cmd()
	if msg == nil {
		return
	}
	if batch, ok := msg.(tea.BatchMsg); ok {
		for _, cmd := range batch {
			d.run(cmd)
		}
		return
	}
	if sequence, ok := asSequence(msg); ok {
		for _, cmd := range sequence {
			d.execute(cmd)
		}
		return
	}

	d.mu.Lock()
	defer d.mu.Unlock()
	d.queue = append(d.queue, msg)
}

// asSequence unpacks the message of tea.Sequence, whose type is not exported.
func asSequence(msg tea.Msg) ([]tea.Cmd, bool) {
	value := reflect.ValueOf(msg)
	cmdsType := reflect.TypeFor[[]tea.Cmd]()
	if !value.CanConvert(cmdsType) {
		return nil, false
	}
	return value.Convert(cmdsType).Interface().([]tea.Cmd), true
}

// Deliver hands the model the oldest message, and reports whether there was one.
func (d *Driver) Deliver() bool {
	synctest.Wait()
	msg := d.pop()
	if msg == nil {
		return false
	}
	d.update(msg)
	return true
}

func (d *Driver) pop() tea.Msg {
	d.mu.Lock()
	defer d.mu.Unlock()
	if len(d.queue) == 0 {
		return nil
	}
	msg := d.queue[0]
	d.queue = d.queue[1:]
	return msg
}

// update is one turn of Bubble Tea's event loop.
func (d *Driver) update(msg tea.Msg) {
	switch msg {
	case tea.Quit():
		d.Quit = true
	case tea.ExitAltScreen():
		d.offAltScreen = true
	case tea.EnterAltScreen():
		d.offAltScreen = false
	}

	_, cmd := d.Model.Update(msg)
	d.view = nil
	d.run(cmd)
	if d.offAltScreen {
		d.NormalScreen = append(d.NormalScreen, d.View())
	}
}

// settle lets everything happen that can without time passing.
func (d *Driver) settle() {
	synctest.Wait()
	for !d.ManualDelivery && d.Deliver() {
		synctest.Wait()
	}
}

// Send gives the model a message, and lets everything that follows from it happen.
func (d *Driver) Send(msg tea.Msg) {
	d.update(msg)
	d.settle()
}

// Press presses keys by the names that Bubble Tea gives them.
func (d *Driver) Press(names ...string) {
	for _, name := range names {
		d.Send(keyNamed(name))
	}
}

// keyNamed takes a name that no key has as typed text.
func keyNamed(name string) tea.KeyMsg {
	if name == " " {
		return tea.KeyMsg{Type: tea.KeySpace, Runes: []rune(name)}
	}
	for keyType := tea.KeyF20; keyType <= tea.KeyBackspace; keyType++ { // From the lowest to the highest.
		if keyType != tea.KeyRunes && keyType.String() == name {
			return tea.KeyMsg{Type: keyType}
		}
	}
	return tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(name)}
}

// Paste pastes as a terminal with bracketed paste does.
func (d *Driver) Paste(s string) {
	d.Send(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(s), Paste: true})
}

// Resize changes the window.
func (d *Driver) Resize(width, height int) {
	d.Width = width
	d.Height = height
	d.Send(tea.WindowSizeMsg{Width: width, Height: height})
}

// Wait lets time pass.
func (d *Driver) Wait(duration time.Duration) {
	time.Sleep(duration)
	d.settle()
}

// View returns what the model shows, which only a message can change.
func (d *Driver) View() string {
	if d.view == nil {
		view := d.Model.View()
		d.view = &view
	}
	return *d.view
}

// State returns where the wizard is. The model does not export that, as only tests need it.
func (d *Driver) State() machine.State {
	position := reflect.ValueOf(d.Model).Elem().FieldByName("machine")
	return machine.State(position.FieldByName("State").String())
}

// Screen returns the view without its styles.
func (d *Driver) Screen() string { return ansi.Strip(d.View()) }

var hyperlink = regexp.MustCompile("\x1b]8;id=authorize;([^\a]+)\a")

// URL returns the authorize URL that the screen links to, or "".
func (d *Driver) URL() string {
	match := hyperlink.FindStringSubmatch(d.View())
	if match == nil {
		return ""
	}
	return match[1]
}

// Consent decides on an authorize URL and returns the callback's address.
func (d *Driver) Consent(address string, decision sandbox.Decision) (string, error) {
	return sandbox.Visitor{Transport: d.Network}.Consent(context.Background(), address, decision)
}

// Visit opens an address as a browser would, without waiting for the page.
func (d *Driver) Visit(address string) {
	go func() { _, _ = sandbox.Visitor{Transport: d.Network}.Open(context.Background(), address) }()
	d.settle()
}

// Overflow describes how the view exceeds its window, or is empty.
func (d *Driver) Overflow() string {
	lines := strings.Split(d.View(), "\n")
	if len(lines) > d.Height {
		return "too tall"
	}
	for _, line := range lines {
		if ansi.StringWidth(line) > d.Width {
			return "too wide: " + line
		}
	}
	return ""
}

// JoinedText returns a screen's visible ASCII characters alone, in which an address that was cut into rows is whole.
func JoinedText(screen string) string {
	return strings.Map(func(r rune) rune {
		if r <= ' ' || r > '~' {
			return -1
		}
		return r
	}, screen)
}
