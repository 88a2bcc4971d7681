// Package ui is the wizard's state machine. It alone decides which screen is shown,
// and it does all I/O in commands.
package ui

import (
	"context"
	"sync"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/config"
	"planday-connect/internal/connection"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/theme"
	"planday-connect/ui/steps"
)

// Desktop is what the wizard asks of the user's machine.
type Desktop interface {
	Open(target string) error
	Copy(s string) (how string)
	Save(pattern string, data []byte, here bool) (path string, err error)
}

// Options are everything the wizard depends on.
type Options struct {
	Settings config.Settings
	Manager  *connection.Manager
	Desktop  Desktop
	Theme    *theme.Theme
	Version  string
	Visitor  *sandbox.Visitor // Set in the demo, whose keys play the person at the browser.
	Inspect  []theme.Tab      // If set, these are shown instead of the wizard.
}

// Outcome is what the wizard leaves behind.
type Outcome struct {
	steps.Standing       // Of the last connection; its access token is empty if there was none.
	Err            error // Why the last thing that was tried did not end well.
	WantsDemo      bool
}

// place is a screen's position in the step indicator.
type place int

const (
	atApp place = iota
	atScopes
	atAuthorize
	atExchange
	atResult
)

// Model is the wizard. Make one with New, and Close it when its program has ended.
type Model struct {
	options       Options
	width, height int

	step    steps.Step
	place   place
	failed  bool // The step is a Problem screen, about what happened at place.
	help    *steps.Help
	notice  theme.Row
	printed bool // The full-screen view is left, to show the URL in one line.
	ticking bool

	app       *steps.App
	scopes    *steps.Scopes
	authorize *steps.Authorize
	result    *steps.Result

	signIn     *connection.SignIn
	connection *connection.Connection
	retry      func() tea.Cmd
	busy       bool // A job is using the connection.
	committed  bool // That job changes it, and so must not be abandoned.
	outcome    Outcome

	jobs
}

// New returns the wizard on its first screen.
func New(ctx context.Context, o Options) *Model {
	m := &Model{options: o, width: 80, height: 24, outcome: Outcome{Err: context.Canceled}}
	m.jobs = jobs{events: make(chan tea.Msg, 64), running: new(sync.RWMutex), port: new(sync.Mutex)}
	m.root, m.stopAll = context.WithCancel(ctx)
	m.abandon()
	o.Manager.Notify = func(notice string) { m.post(notified(notice)) }
	if o.Inspect != nil {
		m.step, m.outcome.Err = steps.NewTabs(o.Theme, o.Inspect), nil
		return m
	}
	m.app = steps.NewApp(o.Theme, o.Settings, o.Visitor != nil)
	m.scopes = steps.NewScopes(o.Theme, o.Settings.Scopes)
	m.step = m.app
	return m
}

// Init implements tea.Model.
func (m *Model) Init() tea.Cmd { return tea.Batch(m.listen, m.listSaved(), m.tick()) }

// Update implements tea.Model.
func (m *Model) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	var cmd tea.Cmd
	switch msg := msg.(type) {
	case tea.WindowSizeMsg:
		if msg.Width > 0 && msg.Height > 0 { // A serial line or a new container reports no size.
			m.width, m.height = msg.Width, msg.Height
		}
	case tea.KeyMsg:
		cmd = m.press(msg)
	case ticked:
		m.ticking = false
	case event:
		cmd = tea.Batch(m.receive(msg.Msg), m.listen)
	}
	if m.printed && m.step != steps.Step(m.authorize) {
		m.printed, cmd = false, tea.Batch(tea.EnterAltScreen, cmd)
	}
	return m, tea.Batch(cmd, m.tick())
}

func (m *Model) press(msg tea.KeyMsg) tea.Cmd {
	switch {
	case msg.Type == tea.KeyCtrlC, m.tooSmall() && msg.String() == "q":
		return tea.Quit
	case m.tooSmall():
		return nil
	case m.printed:
		if m.printed = false; !msg.Paste && len(msg.Runes) <= 1 {
			return tea.EnterAltScreen
		}
		return tea.Batch(tea.EnterAltScreen, m.press(msg))
	case m.help != nil:
		if m.help.Update(msg) == steps.Back {
			m.help = nil
		}
		return nil
	}
	// A paste that ends in a newline must not wipe the reason it was refused for.
	if !m.busy && (msg.Type != tea.KeyEnter || m.place != atAuthorize) {
		m.notice = theme.Row{}
	}
	return m.act(m.step.Update(msg))
}

func (m *Model) show(step steps.Step, at place) {
	m.step, m.place, m.failed, m.help, m.notice = step, at, false, nil, theme.Row{}
}

func (m *Model) now() time.Time { return m.options.Manager.Web.Now() }

type ticked struct{}

// tick redraws only the screens on which time shows, and no faster than it does.
func (m *Model) tick() tea.Cmd {
	if m.ticking || m.failed || m.place < atAuthorize && m.options.Inspect == nil {
		return nil
	}
	m.ticking = true
	interval := time.Second
	if _, spinning := m.step.(*steps.Exchange); spinning {
		interval = 150 * time.Millisecond
	}
	return tea.Every(interval, func(time.Time) tea.Msg { return ticked{} })
}
