// Package wizard drives the real state machine, flow and sandbox with no terminal and no
// sockets. It must run inside a testing/synctest bubble, which is what makes it exact.
package wizard

import (
	"cmp"
	"context"
	"math/rand/v2"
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
	Inspect  []theme.Tab
}

// Driver is a running wizard.
type Driver struct {
	*Network
	Desktop
	Model         *ui.Model
	Width, Height int
	Quit          bool
	// Late keeps what commands report from the model until Deliver is called.
	Late bool

	mu    sync.Mutex
	queue []tea.Msg
}

// Desktop records what the wizard asked of the machine.
type Desktop struct {
	mu             sync.Mutex
	Opened, Copies []string
	Files          [][]byte
}

// Open implements ui.Desktop.
func (d *Desktop) Open(target string) error {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.Opened = append(d.Opened, target)
	return nil
}

// Copy implements ui.Desktop.
func (d *Desktop) Copy(s string) string {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.Copies = append(d.Copies, s)
	return "copied"
}

// Save implements ui.Desktop.
func (d *Desktop) Save(pattern string, data []byte, _ bool) (string, error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.Files = append(d.Files, data)
	return strings.Replace(pattern, "*", "1", 1), nil
}

// Start shows the first screen at 80x24.
func Start(s Setup) *Driver {
	time.Sleep(time.Until(new(testkit.Clock).Now()))
	s.Sandbox.Key, s.Sandbox.Rand = testkit.Key(), rand.NewChaCha8([32]byte{1})
	d := &Driver{Network: &Network{sandbox: sandbox.New(Issuer, s.Sandbox), listeners: map[string]*listener{}, held: map[string]chan struct{}{}}}
	client := httpclient.New(nil)
	client.Transport = d.Network

	settings := s.Settings
	settings.Issuer, settings.Timeout, settings.Profile = cmp.Or(settings.Issuer, Issuer), 10*time.Minute, cmp.Or(settings.Profile, profile.DefaultName)
	options := ui.Options{
		Settings: settings.WithProfile(profile.Profile{}), Desktop: &d.Desktop, Theme: theme.New(s.Facts), Version: "test", Inspect: s.Inspect,
		Manager: &connection.Manager{Web: client, Rand: rand.NewChaCha8([32]byte{2}), Listen: d.Listen, Store: s.Store},
	}
	if s.Demo {
		options.Visitor = &sandbox.Visitor{Transport: d.Network}
	}
	d.Model = ui.New(context.Background(), options)
	d.run(d.Model.Init())
	d.Resize(80, 24)
	return d
}

// Stop ends the wizard and lets its timers run out.
func (d *Driver) Stop() ui.Outcome {
	outcome := d.Model.Close()
	time.Sleep(time.Minute)
	return outcome
}

func (d *Driver) run(cmd tea.Cmd) {
	if cmd == nil {
		return
	}
	go func() {
		switch msg := cmd().(type) {
		case nil:
		case tea.BatchMsg:
			for _, cmd := range msg {
				d.run(cmd)
			}
		default:
			d.mu.Lock()
			defer d.mu.Unlock()
			d.queue = append(d.queue, msg)
		}
	}()
}

// Deliver hands the model the oldest report, if there is one.
func (d *Driver) Deliver() bool {
	synctest.Wait()
	d.mu.Lock()
	if len(d.queue) == 0 {
		d.mu.Unlock()
		return false
	}
	msg := d.queue[0]
	d.queue = d.queue[1:]
	d.mu.Unlock()
	if _, quit := msg.(tea.QuitMsg); quit {
		d.Quit = true
	}
	_, cmd := d.Model.Update(msg)
	d.run(cmd)
	return true
}

func (d *Driver) settle() {
	for synctest.Wait(); !d.Late && d.Deliver(); {
		synctest.Wait()
	}
}

// Send gives the model a message, and lets everything that follows from it happen.
func (d *Driver) Send(msg tea.Msg) {
	_, cmd := d.Model.Update(msg)
	d.run(cmd)
	d.settle()
}

// Press presses keys by the names that Bubble Tea gives them.
func (d *Driver) Press(names ...string) {
	for _, name := range names {
		msg := tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(name)}
		for kind := tea.KeyF20; kind <= tea.KeyBackspace; kind++ {
			if kind != tea.KeyRunes && kind.String() == name {
				msg = tea.KeyMsg{Type: kind, Runes: map[string][]rune{" ": {' '}}[name]}
			}
		}
		d.Send(msg)
	}
}

// Paste pastes as a terminal with bracketed paste does.
func (d *Driver) Paste(s string) {
	d.Send(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(s), Paste: true})
}

// Resize changes the window.
func (d *Driver) Resize(width, height int) {
	d.Width, d.Height = width, height
	d.Send(tea.WindowSizeMsg{Width: width, Height: height})
}

// Wait lets time pass.
func (d *Driver) Wait(duration time.Duration) {
	time.Sleep(duration)
	d.settle()
}

// Screen returns the view without its styles.
func (d *Driver) Screen() string { return ansi.Strip(d.Model.View()) }

var hyperlink = regexp.MustCompile("\x1b]8;[^;]*;([^\a]+)\a")

// URL returns the address that the screen links to, or "".
func (d *Driver) URL() string {
	if m := hyperlink.FindStringSubmatch(d.Model.View()); m != nil {
		return m[1]
	}
	return ""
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
	lines := strings.Split(d.Model.View(), "\n")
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
