// Package steps holds the wizard's screens. Each draws what it is given and reports
// what the user chose; none does I/O or knows which screen comes next.
package steps

import (
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/machine"
)

// Step is one screen.
type Step interface {
	// Keys lists the keys that work now. Update acts on nothing else but typing, so help is always true.
	Keys() []Key
	Update(msg tea.KeyMsg) Action
	// View returns at most the frame's height in lines. It changes nothing.
	View(f Frame) []string
}

// Layouter is a Step with state that depends on its frame, such as how far it can scroll.
type Layouter interface {
	// Layout fits that state to the frame, so that the next key acts on what the user sees.
	// Call it after every message. View draws the same with or without it.
	Layout(f Frame)
}

// Action is what the user chose.
type Action int

// The actions.
const (
	None Action = iota
	Next
	Back
	Quit
	ShowHelp
	TryDemo
	OpenSaved
	OpenBrowser
	Copy
	PrintURL
	ShowImage
	Paste
	Approve
	UntickOne
	Decline
	EditApp
	PasteOnly
	Refresh
	Revoke
	Probe
	Report
	SaveAgain
	OpenToken
	OpenExplain
	Submit
	Verify
	SelectSaved
	RemoveSaved
	ServePhone
	StopPhone
	FixMistake
	UseRegistered
	PlanApp
	SendRequest
	StopRequests
	EditScopes
	SaveCode
	ToggleStep
	Reconnect
	AskToQuit
	AddCustomer
	ReconnectByToken
)

// firstEvent is the action for the first of machine.Events. The others follow it.
const firstEvent Action = 1000

// fires returns the action of a key that does nothing but report an event to the state machine.
func fires(event machine.Event) Action {
	return firstEvent + Action(slices.Index(machine.Events(), event))
}

// Event returns the event of the state machine that an action stands for, if it is no more than that.
func (a Action) Event() (machine.Event, bool) {
	if a < firstEvent {
		return "", false
	}
	return machine.Events()[a-firstEvent], true
}
