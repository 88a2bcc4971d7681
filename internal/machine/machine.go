// Package machine is the wizard's state machine: one table, which the screens and the plain prompts both run.
// It does no I/O. A front shows the state, reports events, and carries out the effects.
package machine

import (
	"slices"
	"sync"
)

// State is where the user is.
type State string

// The states.
const (
	Connections   State = "Connections" // The home of someone who has saved one.
	Checking      State = "Checking"
	App           State = "App"
	Scopes        State = "Scopes"
	CreateApp     State = "CreateApp"
	Preparing     State = "Preparing"
	Authorize     State = "Authorize"
	Paused        State = "Paused" // The code has come, and waits for the user to send it.
	Exchange      State = "Exchange"
	SignInProblem State = "SignInProblem"
	Token         State = "Token"
	Importing     State = "Importing"
	ImportProblem State = "ImportProblem"
	Result        State = "Result"
	Busy          State = "Busy" // The connection takes one call at a time.
	CallProblem   State = "CallProblem"
	Tour          State = "Tour"
	Touring       State = "Touring" // A scene of the demo's tour is being played.
	Explain       State = "Explain"
	Inspection    State = "Inspection"
	Viewer        State = "Viewer" // The inspect command shows its report here, and nothing else.
)

// Starts are the states in which the machine can begin.
var Starts = []State{App, Connections, Viewer}

// Event is something that the user chose, or that a job reported.
type Event string

// What the user chooses.
const (
	Next         Event = "Next"
	Back         Event = "Back"
	NewApp       Event = "NewApp"
	UseToken     Event = "UseToken"
	OpenExplain  Event = "OpenExplain"
	OpenSaved    Event = "OpenSaved"
	RevokeSaved  Event = "RevokeSaved" // Open it, and ask whether to revoke it.
	ShowSaved    Event = "ShowSaved"
	CheckAll     Event = "CheckAll"
	NewToken     Event = "NewToken" // Reconnect, with a Token.
	EditApp      Event = "EditApp"
	EditScopes   Event = "EditScopes"
	Retry        Event = "Retry"
	PasteInstead Event = "PasteInstead"
	Reconnect    Event = "Reconnect"
	StartTour    Event = "StartTour"
	Verify       Event = "Verify"
	Call         Event = "Call" // A refresh, a revocation, another try at saving, or a request to the API.
)

// What jobs report.
const (
	Listening Event = "Listening"
	Answer    Event = "Answer"
	Held      Event = "Held"
	NotACode  Event = "NotACode" // The server refused a paste, and the sign-in waits again.
	Connected Event = "Connected"
	NoneSaved Event = "NoneSaved"
	Explained Event = "Explained"
	Done      Event = "Done"
	Failed    Event = "Failed"
)

// Effect is the job that a transition starts or stops. Most have none.
type Effect string

// The effects.
const (
	SignIn        Effect = "SignIn"
	SignInAgain   Effect = "SignInAgain"
	SignInByPaste Effect = "SignInByPaste"
	SignInAsOther Effect = "SignInAsOther" // The server is asked to show its sign-in page again.
	SendCode      Effect = "SendCode"
	Import        Effect = "Import"
	Open          Effect = "Open"
	Check         Effect = "Check"
	Inspect       Effect = "Inspect"
	CheckSigner   Effect = "CheckSigner"
	StartCall     Effect = "StartCall"
	StopCall      Effect = "StopCall"
	PlayScene     Effect = "PlayScene"
)

// Transition is one row of the table.
type Transition struct {
	From State
	On   Event
	To   State
	Do   Effect
	Way  Event // If set, the row applies only on this way in.
	Home State // If set, the row applies only to someone who set out from there.
}

// Table lists every transition, and the first row that applies wins. An event without a row is ignored.
// Only a job leads out of Exchange, Importing, Busy or Checking, since the server's answer may hold a new token.
var Table = []Transition{
	{From: Connections, On: OpenSaved, To: Connections, Do: Open},
	{From: Connections, On: RevokeSaved, To: Connections, Do: Open},
	{From: Connections, On: Connected, To: Result},
	{From: Connections, On: Reconnect, To: Preparing, Do: SignIn},
	{From: Connections, On: NewToken, To: Token},
	{From: Connections, On: EditApp, To: App},
	{From: Connections, On: OpenExplain, To: Explain},
	{From: Connections, On: CheckAll, To: Checking, Do: Check},
	{From: Connections, On: NoneSaved, To: App},

	{From: Checking, On: Done, To: Connections},
	{From: Checking, On: Back, To: Checking, Do: StopCall},

	{From: App, On: Next, To: Scopes},
	{From: App, On: NewApp, To: Scopes},
	{From: App, On: UseToken, To: Token},
	{From: App, On: OpenExplain, To: Explain},
	{From: App, On: ShowSaved, To: Connections},
	{From: App, On: OpenSaved, To: App, Do: Open}, // The plain prompts have no list.
	{From: App, On: Connected, To: Result},

	{From: Scopes, On: Next, Way: NewApp, To: CreateApp},
	{From: Scopes, On: Next, To: Preparing, Do: SignIn},
	{From: Scopes, On: Back, To: App},

	{From: CreateApp, On: Next, To: Preparing, Do: SignIn},
	{From: CreateApp, On: Back, To: Scopes},

	{From: Preparing, On: Listening, To: Authorize},
	{From: Preparing, On: Failed, To: SignInProblem},
	{From: Preparing, On: Back, Home: Connections, To: Connections},
	{From: Preparing, On: Back, To: Scopes},

	{From: Authorize, On: Answer, To: Exchange},
	{From: Authorize, On: Held, To: Paused},
	{From: Authorize, On: Failed, To: SignInProblem},
	{From: Authorize, On: Retry, To: Preparing, Do: SignInAgain},
	{From: Authorize, On: EditApp, To: App},
	{From: Authorize, On: EditScopes, To: Scopes},
	{From: Authorize, On: Back, Home: Connections, To: Connections},
	{From: Authorize, On: Back, To: Scopes},

	{From: Paused, On: Next, To: Exchange, Do: SendCode},
	{From: Paused, On: Failed, To: SignInProblem},
	{From: Paused, On: Back, Home: Connections, To: Connections},
	{From: Paused, On: Back, To: Scopes},

	{From: Exchange, On: Connected, To: Result},
	{From: Exchange, On: NotACode, To: Authorize},
	{From: Exchange, On: Failed, To: SignInProblem},

	{From: SignInProblem, On: Retry, To: Preparing, Do: SignInAgain},
	{From: SignInProblem, On: PasteInstead, To: Preparing, Do: SignInByPaste},
	{From: SignInProblem, On: EditApp, To: App},
	{From: SignInProblem, On: EditScopes, To: Scopes},
	{From: SignInProblem, On: Back, Home: Connections, To: Connections},
	{From: SignInProblem, On: Back, To: Scopes},

	{From: Token, On: Next, To: Importing, Do: Import},
	{From: Token, On: Back, Home: Connections, To: Connections},
	{From: Token, On: Back, To: App},

	{From: Importing, On: Connected, To: Result},
	{From: Importing, On: Failed, To: ImportProblem},

	{From: ImportProblem, On: Retry, To: Importing, Do: Import},
	{From: ImportProblem, On: Back, To: Token},

	{From: Result, On: Call, To: Busy, Do: StartCall},
	{From: Result, On: StartTour, To: Touring, Do: PlayScene},
	{From: Result, On: Reconnect, To: Preparing, Do: SignIn},
	{From: Result, On: NewToken, To: Token},
	{From: Result, On: Retry, Way: NewToken, To: Token}, // It was another customer than the one that was meant.
	{From: Result, On: Retry, To: Preparing, Do: SignInAsOther},
	{From: Result, On: Back, Home: Connections, To: Connections},
	{From: Result, On: Back, To: App},

	{From: Busy, On: Done, To: Result},
	{From: Busy, On: Failed, To: CallProblem},
	{From: Busy, On: Back, To: Busy, Do: StopCall},

	{From: CallProblem, On: Retry, To: Busy, Do: StartCall},
	{From: CallProblem, On: Reconnect, To: Preparing, Do: SignIn},
	{From: CallProblem, On: NewToken, To: Token},
	{From: CallProblem, On: Back, To: Result},

	{From: Touring, On: Done, To: Tour},
	{From: Touring, On: Back, To: Busy, Do: StopCall}, // The scene ends there as any call does.

	{From: Tour, On: Next, To: Touring, Do: PlayScene},
	{From: Tour, On: Reconnect, To: Preparing, Do: SignIn},
	{From: Tour, On: EditScopes, To: Scopes},
	{From: Tour, On: Back, To: Result},

	{From: Explain, On: Next, To: Explain, Do: Inspect},
	{From: Explain, On: Explained, To: Inspection},
	{From: Explain, On: Back, Home: Connections, To: Connections},
	{From: Explain, On: Back, To: App},

	{From: Inspection, On: Verify, To: Inspection, Do: CheckSigner},
	{From: Inspection, On: OpenExplain, To: Explain},
	{From: Inspection, On: Back, Home: Connections, To: Connections},
	{From: Inspection, On: Back, To: App},
}

// Machine is a position in the table.
type Machine struct {
	State    State
	Previous State // Where a problem came from.
	Way      Event // The way in: the event that last left a home, or began a reconnection.

	// Home is where going back ends: App or Connections, whichever was left last.
	// The screens also make it Connections once a connection has been saved.
	Home State
}

// On returns the position that an event leads to, and the effect to carry out.
func (m Machine) On(event Event) (Machine, Effect) {
	for _, row := range Table {
		if row.From != m.State || row.On != event {
			continue
		}
		if (row.Way != "" && row.Way != m.Way) || (row.Home != "" && row.Home != m.Home) {
			continue
		}

		next := Machine{State: row.To, Previous: m.State, Way: m.Way, Home: m.Home}
		isHome := m.State == App || m.State == Connections
		if isHome {
			next.Home = m.State
		}
		if isHome || event == Reconnect || event == NewToken {
			next.Way = event
		}
		return next, row.Do
	}
	return m, ""
}

// IsReconnecting reports whether the user set out to mend a saved connection.
func (m Machine) IsReconnecting() bool { return m.Way == Reconnect || m.Way == NewToken }

// IsProblem reports whether the state explains a failure.
func (s State) IsProblem() bool { return s == SignInProblem || s == ImportProblem || s == CallProblem }

// States returns every state that the machine can be in.
func States() []State {
	states := slices.Clone(Starts)
	for _, row := range Table {
		states = append(states, row.From, row.To)
	}
	slices.Sort(states)
	return slices.Compact(states)
}

// Events returns every event that the table knows.
var Events = sync.OnceValue(func() []Event {
	var events []Event
	for _, row := range Table {
		events = append(events, row.On)
	}
	slices.Sort(events)
	return slices.Compact(events)
})
