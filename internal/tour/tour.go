// Package tour plays the demo's scenes: a connection's whole life, against the sandbox.
// It reports what really came of each request, and package view puts that into words.
package tour

import (
	"context"
	"net/http"
	"slices"
	"time"

	"planday-connect/internal/apiclient"
	"planday-connect/internal/connection"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/planday"
	"planday-connect/internal/protocol"
	"planday-connect/internal/sandbox"
)

// Beat is what one press of enter plays. A scene has one or two.
type Beat int

// The beats, in order.
const (
	WhatItSees Beat = iota
	HourPasses
	Refreshed
	Disconnected
	Refused
)

// The clock moves on in steps, so that the bar can be seen to empty.
const (
	clockSteps = 12
	clockStep  = 5 * time.Minute
	stepPause  = 70 * time.Millisecond
)

// Tour is what the scenes are played with.
type Tour struct {
	Connection *connection.Connection
	Visitor    sandbox.Visitor
	OnClock    func() // The clock has moved.

	// Lasting is for a refresh, which must not be stopped with the rest, as its reply may hold a new token.
	Lasting context.Context
}

// Outcome is what a beat showed.
type Outcome struct {
	Beat    Beat
	Samples []Sample
	Untried []string // The granted scopes that no sample shows, such as those for writing.
	Events  []Event
	IsLast  bool // The connection has ended, so there is no more to play.
}

// Act is something that happens in a scene.
type Act int

// The acts.
const (
	ClockMoves Act = iota
	AppCalls
	AppRefreshes
	AppCannotRefresh // It was given no refresh token.
	CustomerDisconnects
)

// Event is an act, and what came of it.
type Event struct {
	Act      Act
	Noun     string // What a call asked for.
	Unticked bool   // The customer withheld the refresh token.
	Answer
}

// Answer is how the sandbox answered a request.
type Answer struct {
	Status    int    // Zero if nothing was sent, or no reply came.
	ErrorCode string // OAuth's.
	Err       error
}

// Play plays one beat.
func (t Tour) Play(ctx context.Context, beat Beat) Outcome {
	var outcome Outcome
	switch beat {
	case WhatItSees:
		outcome = t.see(ctx)
	case HourPasses:
		outcome.Events = []Event{t.passAnHour(ctx), t.call(ctx, "an hour later")}
	case Refreshed:
		outcome.Events = []Event{t.refresh(ctx), t.call(ctx, "to try again")}
		outcome.IsLast = t.Connection.Rejected || !t.Connection.HasRefreshToken()
	case Disconnected:
		t.Visitor.Disconnect()
		outcome.Events = []Event{{Act: CustomerDisconnects}, t.call(ctx, "once disconnected")}
	case Refused:
		outcome.Events = []Event{t.passAnHour(ctx), t.call(ctx, "an hour later"), t.refresh(ctx)}
		outcome.IsLast = true
	}
	outcome.Beat = beat
	return outcome
}

func (t Tour) passAnHour(ctx context.Context) Event {
	for range clockSteps {
		select {
		case <-ctx.Done():
			return Event{Act: ClockMoves}
		case <-time.After(stepPause):
			t.Visitor.Clock.Advance(clockStep)
			t.OnClock()
		}
	}
	return Event{Act: ClockMoves}
}

// call uses the access token that the app has, whatever its age, so that the sandbox is the one to judge it.
// The purpose names its row in the flow diagram.
func (t Tour) call(ctx context.Context, purpose string) Event {
	ctx = httpclient.WithPurpose(ctx, purpose)
	s := source{noun: "company's name", call: planday.PortalPath} // It needs no scope.
	if granted := sourcesOf(t.Connection.Granted); len(granted) > 0 {
		s = granted[0]
	}

	api := t.Connection.API()
	api.Token = func(context.Context, string) (string, error) { return t.Connection.AccessToken, nil }
	reply, err := api.Call(ctx, http.MethodGet, s.target(t.Visitor.Clock.Now()), nil)
	return Event{Act: AppCalls, Noun: s.noun, Answer: Answer{Status: reply.Status, Err: err}}
}

// renewingAPI refreshes when it has to, as an app does.
func (t Tour) renewingAPI() apiclient.Client {
	api := t.Connection.API()
	api.Token = func(_ context.Context, rejected string) (string, error) {
		return t.Connection.Token(t.Lasting, rejected)
	}
	return api
}

func (t Tour) refresh(ctx context.Context) Event {
	if !t.Connection.HasRefreshToken() {
		return Event{Act: AppCannotRefresh, Unticked: slices.Contains(t.Connection.Missing(), "offline_access")}
	}
	if err := ctx.Err(); err != nil {
		return Event{Act: AppRefreshes, Answer: Answer{Err: err}}
	}

	err := t.Connection.Refresh(t.Lasting)
	reply := latestRefresh(t.Connection.API().Web.Trace)
	answer := Answer{Status: reply.Status, ErrorCode: find(reply.Body, "error").Text(), Err: err}
	return Event{Act: AppRefreshes, Answer: answer}
}

func latestRefresh(trace *httpclient.Trace) httpclient.Reply {
	for _, entry := range slices.Backward(trace.Entries()) {
		if entry.Request.Step == protocol.Refresh {
			return entry.Reply
		}
	}
	return httpclient.Reply{}
}
