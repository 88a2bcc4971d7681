package ui

import (
	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/machine"
	"planday-connect/ui/steps"
)

// screens each keep what the user has entered while another is shown.
type screens struct {
	connections *steps.Connections
	app         *steps.App
	scopes      *steps.Scopes
	createApp   *steps.CreateApp
	progress    *steps.Exchange
	authorize   *steps.Authorize
	paused      *steps.Paused
	token       *steps.Token
	result      *steps.Result
	tour        *steps.Tour
	problem     *steps.Tabs
	explain     *steps.Explain
	inspection  *steps.Inspection
	viewer      *steps.Tabs
}

// newScreens makes those that last for the whole run. The others are made when there is something to show.
func newScreens(o Options) screens {
	return screens{
		connections: steps.NewConnections(o.Theme),
		app:         steps.NewApp(o.Theme, o.Settings, o.Visitor != nil),
		scopes:      steps.NewScopes(o.Theme, o.Settings.Scopes),
		createApp:   steps.NewCreateApp(o.Theme, o.Settings.Issuer),
		progress:    &steps.Exchange{},
		token:       steps.NewToken(o.Theme, o.Settings.Issuer),
		viewer:      steps.NewTabs(o.Theme, o.Inspect),
	}
}

// stateRow is all that the screens know of a state. Package machine says how it is reached.
type stateRow struct {
	screen steps.Step
	stage  stage // A problem has none, and marks the stage that failed.
	clock  clock

	enter   func() tea.Cmd // Gets the screen ready. It may be nil.
	answers func() bool    // Takes what the user entered, or reports false to stay. It may be nil.

	endsJobs      bool // A transition to it, even from itself, cancels the jobs that are running.
	hasConnection bool // Leaving such states gives up the connection that is in memory.
}

// rowOf is the table of states. The linter and a test name a state that has no row.
func (m *Model) rowOf(state machine.State) stateRow {
	switch state {
	case machine.Connections:
		return stateRow{
			screen:   m.connections,
			stage:    connectionsStage,
			clock:    ticking,
			enter:    m.enterConnections,
			endsJobs: true,
		}
	case machine.Checking:
		return stateRow{screen: m.connections, stage: connectionsStage, clock: ticking}
	case machine.App:
		return stateRow{screen: m.app, stage: appStage, enter: m.enterApp, answers: m.takeApp, endsJobs: true}
	case machine.Scopes:
		return stateRow{
			screen:   m.scopes,
			stage:    scopesStage,
			enter:    m.enterScopes,
			answers:  m.takeScopes,
			endsJobs: true,
		}
	case machine.CreateApp:
		return stateRow{screen: m.createApp, stage: newAppStage, enter: m.enterCreateApp, answers: m.takeNewApp}
	case machine.Preparing:
		return stateRow{screen: m.progress, stage: authorizeStage, clock: working, endsJobs: true}
	case machine.Authorize:
		return stateRow{screen: m.authorize, stage: authorizeStage, clock: waiting}
	case machine.Paused:
		return stateRow{screen: m.paused, stage: exchangeStage, clock: ticking}
	case machine.Exchange:
		return stateRow{screen: m.progress, stage: exchangeStage, clock: working}
	case machine.Token:
		return stateRow{screen: m.token, stage: tokenStage, enter: m.enterToken, answers: m.takeToken, endsJobs: true}
	case machine.Importing:
		return stateRow{screen: m.progress, stage: tokenStage, clock: working}
	case machine.SignInProblem, machine.ImportProblem:
		return stateRow{screen: m.problem}
	case machine.Result:
		return stateRow{screen: m.result, stage: resultStage, clock: ticking, enter: m.enterResult, hasConnection: true}
	case machine.Busy:
		return stateRow{screen: m.result, stage: resultStage, clock: ticking, hasConnection: true}
	case machine.CallProblem:
		return stateRow{screen: m.problem, hasConnection: true}
	case machine.Touring:
		return stateRow{screen: m.tour, stage: tourStage, clock: ticking, enter: m.enterTouring, hasConnection: true}
	case machine.Tour:
		return stateRow{screen: m.tour, stage: tourStage, clock: ticking, hasConnection: true}
	case machine.Explain:
		return stateRow{screen: m.explain, stage: explainStage, enter: m.enterExplain, endsJobs: true}
	case machine.Inspection:
		return stateRow{screen: m.inspection, stage: explainStage, clock: ticking, endsJobs: true}
	case machine.Viewer:
		return stateRow{screen: m.viewer, stage: viewerStage, clock: ticking}
	}
	panic("ui/states.go has no row for the state " + state)
}

func (m *Model) row() stateRow { return m.rowOf(m.machine.State) }

// stage is a step that the header shows.
type stage string

const (
	connectionsStage stage = "Connections"
	appStage         stage = "App"
	scopesStage      stage = "Scopes"
	newAppStage      stage = "New app"
	authorizeStage   stage = "Authorize"
	exchangeStage    stage = "Exchange"
	tokenStage       stage = "Token"
	resultStage      stage = "Result"
	tourStage        stage = "Tour"
	explainStage     stage = "Explain"
	viewerStage      stage = "inspect"
)

// route returns the header's stages for the way in that the user chose.
func (m *Model) route() []stage {
	routes := map[machine.Event][]stage{
		machine.OpenExplain: {explainStage},
		machine.UseToken:    {tokenStage, resultStage},
		machine.NewToken:    {tokenStage, resultStage},
		machine.Reconnect:   {authorizeStage, exchangeStage, resultStage},
		machine.Connected:   {connectionsStage, resultStage},
		machine.NewApp:      {scopesStage, newAppStage, authorizeStage, exchangeStage, resultStage},
	}
	if route, ok := routes[m.machine.Way]; ok && !m.in(machine.App) && !m.in(machine.Connections) {
		return route
	}
	return []stage{appStage, scopesStage, authorizeStage, exchangeStage, resultStage}
}

// carryOut starts or stops the job that a transition names.
func (m *Model) carryOut(effect machine.Effect) tea.Cmd {
	switch effect {
	case machine.SignIn:
		m.request = m.options.Settings
		return m.startSignIn()
	case machine.SignInAgain:
		return m.startSignIn()
	case machine.SignInByPaste:
		m.request.PasteOnly = true
		return m.startSignIn()
	case machine.SignInAsOther:
		return m.signInAsOther()
	case machine.SendCode:
		m.sendCode()
	case machine.Import:
		return m.startImport()
	case machine.Open:
		return m.openSaved(m.chosenName())
	case machine.Check:
		return m.startCheck()
	case machine.Inspect:
		return m.startInspection()
	case machine.CheckSigner:
		return m.verify()
	case machine.StartCall:
		return m.startLastCall()
	case machine.StopCall:
		m.stopCall()
	case machine.PlayScene:
		return m.playScene()
	}
	return nil
}
