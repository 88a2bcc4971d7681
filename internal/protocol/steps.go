// Package protocol says in words what each step of the flow does, and what each of its parameters is for.
// The wizard's diagram and inspect both read it.
package protocol

import "time"

// CodeLifetime is how long a stock IdentityServer honours a code. Planday does not publish its own figure.
const CodeLifetime = 5 * time.Minute

// Party is one of the three that take part in the flow.
type Party int

// The parties, in the order in which a diagram draws them.
const (
	Browser Party = iota
	App
	Server
)

// Step is a kind of message. The zero value is one that is no part of the flow.
type Step string

// The six steps of Planday's guide, and the requests around them.
const (
	Discovery Step = "Discovery"
	Keys      Step = "Keys"
	Authorize Step = "Authorize"
	Consent   Step = "Consent"
	Callback  Step = "Callback"
	Exchange  Step = "Exchange"
	Tokens    Step = "Tokens"
	Portal    Step = "Portal API"
	Call      Step = "API call"
	Refresh   Step = "Refresh"
	Revoke    Step = "Revoke"
)

// SignIn is the steps that make a connection, in order.
var SignIn = []Step{Authorize, Consent, Callback, Exchange, Tokens}

// Description is what a diagram needs to know of a step.
type Description struct {
	Number   int // Zero if Planday's guide gives it none.
	From, To Party
	Sentence string // It fits one line of an 80-column screen.
}

var descriptions = map[Step]Description{
	Discovery: {0, App, Server, "The server lists its addresses, so that none has to be configured."},
	Keys:      {0, App, Server, "The server's public keys are fetched, to check the id_token's signature."},
	Authorize: {1, Browser, Server, "The browser tells Planday which app asks, for what, and where to come back."},
	Consent:   {2, Browser, Server, "An administrator signs in and decides. The app never sees the password."},
	Callback:  {3, Browser, App, "Planday sends the browser back with the answer: a one-time code or an error."},
	Exchange:  {4, App, Server, "The code is traded for tokens, without the browser. It works only once."},
	Tokens:    {5, Server, App, "The access token calls the API for an hour; the refresh token renews it."},
	Portal:    {0, App, Server, "The access token is put to use: the API says whose portal it opens."},
	Call:      {0, App, Server, "The access token opens what its scopes allow, and nothing else."},
	Refresh:   {0, App, Server, "The refresh token is traded for a new access token. Nobody has to sign in."},
	Revoke:    {6, App, Server, "The refresh token is handed back. Only new consent can connect again."},
}

// Describe returns the step's row of the table.
func (s Step) Describe() Description { return descriptions[s] }

// IsPreparation reports whether the step only fetches public facts about the server.
func (s Step) IsPreparation() bool { return s == Discovery || s == Keys }

// IsBrowsers reports whether the browser sends the step's request, and not this program.
func (s Step) IsBrowsers() bool { return s == Authorize || s == Callback }
