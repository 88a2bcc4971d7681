// Package ui is the wizard's state machine. It alone decides which screen is shown,
// and it does all I/O in commands.
package ui

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/charmbracelet/bubbles/spinner"
	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/inspect"
	"planday-connect/internal/theme"
	"planday-connect/ui/steps"
)

// The size that is assumed until the terminal reports one.
const (
	defaultWidth  = 80
	defaultHeight = 24
)

// phase is a screen's position in the step indicator.
type phase int

const (
	phaseApp phase = iota
	phaseScopes
	phaseCreateApp
	phaseAuthorize
	phaseExchange
	phaseToken
	phaseResult
	phaseExplain
)

// Model is the wizard. Make one with New, and Close it when its program has ended.
type Model struct {
	options Options
	outcome Outcome
	jobs    *jobRunner

	// The terminal.
	width, height int
	buffer        screenBuffer
	burst         burst
	keys          keyHistory
	printingURL   bool // The user wants the normal screen, to see the URL in one line.

	// What is shown.
	step     steps.Step
	phase    phase
	imported bool        // The Result came by way of the Token screen.
	failed   bool        // The step is a Problem screen, about what happened in this phase.
	help     *steps.Help // If set, it covers the step.
	notice   theme.Row

	creatingApp bool // The user has no app yet, so the scopes come before the App ID.
	inLesson    bool // The demo's user has left the API tab to sign in again, and is to be brought back.

	// Time, as View sees it.
	now          time.Time
	clockRunning bool
	spinner      spinner.Model

	// The screens that keep their state while another is shown.
	app        *steps.App
	scopes     *steps.Scopes
	createApp  *steps.CreateApp
	authorize  *steps.Authorize
	result     *steps.Result
	token      *steps.Token
	explain    *steps.Explain
	inspection *steps.Inspection

	listings int             // How often the saved connections have been asked for.
	report   *inspect.Report // What the inspection is about, before any verifying.

	signIn          *connection.SignIn
	phone           phoneState
	cancelPreflight context.CancelFunc // Nil until there has been one.
	cancelRequests  context.CancelFunc // Of the latest job that called the API, if there was one.
	callbackPort    sync.Mutex         // Held by the sign-in that listens on it.
	connection      *connection.Connection
	activity        activity
	retry           func() tea.Cmd // What "try again" does on a Problem screen.
}

// New returns the wizard on its first screen.
func New(ctx context.Context, o Options) *Model {
	m := &Model{
		options: o,
		jobs:    newJobRunner(ctx),
		width:   defaultWidth,
		height:  defaultHeight,
		now:     o.Manager.Web.Now(),
	}
	o.Manager.Notify = func(warning string) { m.jobs.push(anyGeneration, warningNotice(warning)) }
	o.Manager.Warn = func(problem error) { o.Manager.Notify(diagnose.Explain(problem).Line()) }

	if o.Inspect != nil {
		m.step = steps.NewTabs(o.Theme, o.Inspect)
		return m
	}
	m.app = steps.NewApp(o.Theme, o.Settings, m.inDemo())
	m.scopes = steps.NewScopes(o.Theme, o.Settings.Scopes)
	m.createApp = steps.NewCreateApp(o.Theme, o.Settings.Issuer)
	m.token = steps.NewToken(o.Theme, o.Settings.Issuer)
	m.step = m.app
	m.outcome.Err = context.Canceled // Until a sign-in says otherwise.
	return m
}

// Init implements tea.Model.
func (m *Model) Init() tea.Cmd {
	m.layout()
	return tea.Batch(m.jobs.waitForMessages, m.listSaved(), m.syncClock())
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
	// A sign-in that was past its exchange has been saved meanwhile, and the user must hear of it.
	m.handleJobMessages()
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

func (m *Model) inspecting() bool { return m.options.Inspect != nil }

func (m *Model) overSSH() bool { return m.options.Theme.SSH != "" }

func (m *Model) onAuthorizeScreen() bool {
	_, ok := m.step.(*steps.Authorize)
	return ok
}
