// Package diagnose carries failures and explains them. An Error is a kind and its facts, and
// any package may make one. Explain puts it into words, once, when it is about to be shown.
// The wizard, the commands and docs/troubleshooting.md all draw on the same table.
package diagnose

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"planday-connect/internal/text"
)

// Error is a failure. It says what happened, and leaves causes and advice to Explain.
// All its text is safe to show and free of secrets.
type Error struct {
	Kind    Kind
	Message string // What happened, if the kind's row does not say it exactly enough.
	Detail  string // A particular, such as an error code.
	Err     error  // The failure that led to this one, if any.

	Description string // A server's error_description.
	Excerpt     string // The gist of a reply's body, quoted.

	Profile    string       // The saved connection that it happened to.
	Incomplete *ListFacts   // Where a list broke off.
	Rescue     *RescueFacts // What became of a refresh token that could not be saved.

	// The evidence, which Explain weighs together with Err.
	Facts        []Fact
	Status       int        // Of the reply, if there was one.
	FailedChecks []string   // The IDs of the security checks that failed.
	Call         *CallFacts // What is known about a call that the API turned down.
	Code         *CodeFacts // What is known about a refused code.

	// Code that knows the user's situation better than the table does may word its own evidence here.
	// The protocol and storage packages never do: they do not know how they are driven.
	LikelyCause  string // The evidence points to it.
	OnlySuspect  string // Likewise, and the row's own causes do not fit.
	CertainCause string // The evidence proves it.
	Hint         string // The next step.
}

// CodeFacts narrow down why a code was refused.
type CodeFacts struct {
	MaxAge   time.Duration // The code is no older than this, by the server's clock.
	Lifetime time.Duration // How long the server is believed to honour one.
	PKCE     bool          // A verifier was sent.
}

// ListFacts say how to get the rest of a list.
type ListFacts struct {
	Offset    int  // The rows before it were delivered, and no others.
	StartOver bool // Rows have moved: those delivered are of no use, and Offset is where they began.
}

// RescueFacts are what it takes to import a rescued refresh token.
type RescueFacts struct {
	Path     string // Empty if no file could be written either.
	Profile  string // The one to import it as.
	ClientID string
	Issuer   string
	APIURL   string
}

// New returns a failure that its kind describes well enough.
func New(kind Kind) *Error { return &Error{Kind: kind} }

// Newf returns a failure with a more exact account of what happened.
func Newf(kind Kind, format string, args ...any) *Error {
	return &Error{Kind: kind, Message: fmt.Sprintf(format, args...)}
}

// Usagef reports wrong usage or a wrong setting. Follow it with WithHint.
func Usagef(format string, args ...any) *Error { return Newf(Usage, format, args...) }

// From returns a copy of the Error in err, so that facts can be added to it.
// Any other error becomes one of kind Cancelled or Other.
func From(err error) *Error {
	if known, ok := errors.AsType[*Error](err); ok {
		copied := *known
		return &copied
	}
	if errors.Is(err, context.Canceled) {
		return &Error{Kind: Cancelled, Err: err}
	}
	return &Error{Kind: Other, Message: text.Safe(err.Error()), Err: err}
}

// Is reports whether err is a failure of this kind.
func Is(err error, kind Kind) bool {
	return err != nil && From(err).Kind == kind
}

// Error says what happened.
func (e *Error) Error() string {
	what := e.Message
	if what == "" {
		row, _ := lookup(e.Kind, "")
		what = row.What
	}
	if e.Detail != "" {
		what += " (" + e.Detail + ")"
	}
	if e.Description != "" {
		what += `; the server says "` + e.Description + `"`
	}
	if e.Excerpt != "" {
		what += ": " + e.Excerpt
	}
	switch {
	case e.Err == nil:
		return what
	case e.Kind == NotSaved, e.Kind == NotRefreshed:
		return what + ": " + e.Err.Error()
	case e.Kind == WriteUnknown:
		return e.Err.Error() + ": " + what
	default:
		return what
	}
}

// Unwrap returns the failure that led to this one.
func (e *Error) Unwrap() error { return e.Err }

// WithDetail sets Detail and returns e.
func (e *Error) WithDetail(detail string) *Error {
	e.Detail = detail
	return e
}

// With returns a copy of e with more facts in its evidence.
func (e *Error) With(facts ...Fact) *Error {
	copied := *e
	copied.Facts = slices.Concat(e.Facts, facts)
	return &copied
}

// WithErr sets Err and returns e.
func (e *Error) WithErr(err error) *Error {
	e.Err = err
	return e
}

// WithLikelyCause sets LikelyCause and returns e.
func (e *Error) WithLikelyCause(cause string) *Error {
	e.LikelyCause = cause
	return e
}

// WithHint sets Hint and returns e.
func (e *Error) WithHint(hint string) *Error {
	e.Hint = hint
	return e
}
