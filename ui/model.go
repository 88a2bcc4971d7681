// Package ui runs the wizard's state machine, which is the table in package machine, in Bubble Tea.
// It shows each state's screen, and does all I/O in commands.
package ui

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/charmbracelet/bubbles/spinner"
	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/config"
	"planday-connect/internal/apiclient"
	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/inspect"
	"planday-connect/internal/machine"
	"planday-connect/internal/signin"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
	"planday-connect/ui/steps"
)

// The size that is assumed until the terminal reports one.
const (
	defaultWidth  = 80
	defaultHeight = 24
)

// Model is the wizard. Make one with New, and Close it when its program has ended.
type Model struct {
	options Options
	started config.Settings // Those of options change with the user's answers.
	machine machine.Machine
	outcome Outcome
	jobs    *jobRunner

	screens

	// What is shown on top of a screen.
	help     *steps.Help
	question *question
	notice   theme.Row

	// The terminal.
	width, height int
	buffer        screenBuffer
	burst         burst
	keys          keyHistory
	printingURL   bool // The user wants the normal screen, to see the URL in one line.

	// Time, as View sees it.
	now          time.Time
	clockRunning bool
	spinner      spinner.Model

	// The latest sign-in.
	request      config.Settings
	signInJob    *signin.Job
	signIn       *connection.SignIn
	pause        *signin.Pause
	phone        phoneState
	callbackPort sync.Mutex // Held by the sign-in that listens on it.

	// The connection, and the latest call on it.
	connection    *connection.Connection
	startLastCall func() tea.Cmd
	cancelCall    context.CancelFunc

	rescueErr    error           // Of a token that a check rotated, and could not save.
	reconnecting string          // The customer of the latest reconnection.
	toChoose     string          // The connection to go to, once the list has it.
	listings     int             // How often the saved connections have been asked for.
	report       *inspect.Report // What the inspection is about, before any verifying.
}

// New returns the wizard on its first screen.
func New(ctx context.Context, o Options) *Model {
	m := &Model{
		options:    o,
		started:    o.Settings,
		machine:    machine.Machine{State: machine.App},
		screens:    newScreens(o),
		cancelCall: func() {},
		jobs:       newJobRunner(ctx),
		width:      defaultWidth,
		height:     defaultHeight,
		now:        o.Manager.Web.Now(),
	}
	o.Manager.ReplacesOnlyNamed = true
	warn := func(warning string) { m.jobs.push(anyGeneration, warningNotice(warning)) }
	o.Manager.Notify = func(notice connection.Notice) { warn(view.ConnectionNotice(notice)) }
	o.Manager.NotifyAPI = func(notice apiclient.Notice) { warn(view.APINotice(notice)) }
	o.Manager.Warn = func(problem error) { warn(diagnose.Explain(problem).Line()) }

	switch {
	case o.Inspect != nil:
		m.machine.State = machine.Viewer
	case o.StartsAtConnections:
		m.machine.State = machine.Connections
	default:
		m.outcome.Err = context.Canceled // Until a sign-in says otherwise.
	}
	return m
}

// Init implements tea.Model.
func (m *Model) Init() tea.Cmd {
	entering := m.enter()
	m.layout()
	return tea.Batch(m.jobs.waitForMessages, entering, m.syncClock())
}

// Update implements tea.Model.
func (m *Model) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	m.now = m.options.Manager.Web.Now()

	var cmd tea.Cmd
	switch msg := msg.(type) {
	case tea.WindowSizeMsg:
		m.resize(msg.Width, msg.Height)
	case tea.KeyMsg:
		cmd = m.receiveKey(msg)
	case burstTickMsg:
		cmd = m.checkBurst()
	case queueReadyMsg:
		cmd = tea.Batch(m.handleJobMessages(), m.jobs.waitForMessages)
	case spinner.TickMsg:
		m.spinner, cmd = m.spinner.Update(msg)
	case pauseEndedMsg:
		cmd = m.handlePauseEnded(msg)
	case clockTickMsg:
		m.clockRunning = false
	case bufferSwitchedMsg:
		m.buffer = msg.buffer
	}

	m.layout()
	return m, tea.Batch(cmd, m.syncBuffer(), m.syncSpinner(), m.syncClock())
}

// Close stops every job, frees the port, and returns how things ended.
func (m *Model) Close() Outcome {
	m.jobs.shutdown()
	// A sign-in that already had its tokens was saved during shutdown, and the outcome must report it.
	m.handleJobMessages()
	m.outcome.Entered = m.subject()
	if m.rescueErr != nil && !m.isUnsaved() {
		m.outcome.Err = m.rescueErr
	}
	return m.outcome
}

// markSomethingDone keeps quitting from counting as a cancelled sign-in, when the user came for another job.
func (m *Model) markSomethingDone() {
	if errors.Is(m.outcome.Err, context.Canceled) {
		m.outcome.Err = nil
	}
}

func (m *Model) resize(width, height int) {
	if width > 0 && height > 0 { // A serial line or a new container reports no size.
		m.width = width
		m.height = height
	}
}

func (m *Model) inDemo() bool { return m.options.Visitor != nil }

func (m *Model) overSSH() bool { return m.options.Theme.SSH != "" }

func (m *Model) in(state machine.State) bool { return m.machine.State == state }

func (m *Model) setNotice(status diagnose.Status, sentence string) {
	m.notice = theme.Paragraph(status, sentence)
}

func (m *Model) clearNotice() { m.notice = theme.Row{} }

// subject returns the settings of what the user last tried: the connection, or else what was entered.
func (m *Model) subject() config.Settings {
	if !m.row().hasConnection {
		return m.options.Settings
	}
	settings := m.outcome.Settings() // A saved connection has its own.
	settings.Minimal = m.options.Settings.Minimal
	return settings
}
