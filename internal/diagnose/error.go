// Package diagnose holds the one table that explains every failure. The wizard,
// the commands and docs/troubleshooting.md are all drawn from it.
package diagnose

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"planday-connect/internal/text"
)

// The process exit codes.
const (
	ExitOK           = 0
	ExitFailed       = 1
	ExitUsage        = 2
	ExitNotConnected = 3
	ExitSecurity     = 4
	ExitCancelled    = 130
)

// Kind names a row of the table.
type Kind string

// Diagnosis says what happened, why it may have, and what to do.
// It is the error type of the whole program.
type Diagnosis struct {
	Kind   Kind     `json:"id"`
	What   string   `json:"message"`
	Causes []string `json:"causes,omitempty"` // Likeliest first.
	Next   string   `json:"next,omitempty"`
	Exit   int      `json:"-"`
}

func (d *Diagnosis) Error() string { return d.What }

// New returns the table's row for kind.
func New(kind Kind) *Diagnosis {
	if d, ok := lookup(kind); ok {
		return d
	}
	return &Diagnosis{Kind: kind, What: string(kind), Exit: ExitFailed}
}

func lookup(kind Kind) (*Diagnosis, bool) {
	for _, section := range Table() {
		for _, d := range section.Rows {
			if d.Kind == kind {
				return &d, true
			}
		}
	}
	return nil, false
}

// Newf is New with a more exact account of what happened.
func Newf(kind Kind, format string, args ...any) *Diagnosis {
	d := New(kind)
	d.What = fmt.Sprintf(format, args...)
	return d
}

// Usagef reports wrong usage or a wrong setting. Follow it with Then.
func Usagef(format string, args ...any) *Diagnosis {
	return &Diagnosis{Kind: Usage, What: fmt.Sprintf(format, args...), Exit: ExitUsage}
}

// Interrupted reports a cancellation that leaves the user with something to do.
func Interrupted(next string) *Diagnosis {
	return &Diagnosis{Kind: Cancelled, What: "cancelled", Next: next, Exit: ExitCancelled}
}

// Because puts a cause that the facts point to ahead of the table's.
func (d *Diagnosis) Because(cause string) *Diagnosis {
	d.Causes = slices.Insert(d.Causes, 0, cause)
	return d
}

// With adds a particular, already safe to show, to what happened.
func (d *Diagnosis) With(detail string) *Diagnosis {
	d.What += " (" + detail + ")"
	return d
}

// Brief says what happened and what to do, where there is no room for the causes.
func (d *Diagnosis) Brief() string { return text.Sentence(d.What) + " " + text.Sentence(d.Next) }

// Then replaces the next action with a more exact one.
func (d *Diagnosis) Then(next string) *Diagnosis {
	d.Next = next
	return d
}

// Stage is the request that an OAuth error answered. The same error code means
// different things at each.
type Stage string

// The stages of the protocol.
const (
	Authorize Stage = "authorize"
	Exchange  Stage = "exchange"
	Refresh   Stage = "refresh"
	Revoke    Stage = "revoke"
	AnyToken  Stage = "token" // A token endpoint reply whose request is not known.
)

// OAuth explains an error code. The description must already be free of secrets.
func OAuth(stage Stage, code, description string) *Diagnosis {
	d, ok := lookup(Kind(string(stage) + "/" + code))
	if !ok && stage != Authorize {
		d, ok = lookup(Kind(string(AnyToken) + "/" + code))
	}
	if !ok && (code == "server_error" || code == "temporarily_unavailable") {
		d, ok = New(ServerError), true
	}
	if !ok || !strings.Contains(code, "_") { // Rows without one are this program's, not a server's.
		d = New(OtherOAuthError)
	}
	d = d.With(text.Safe(text.Truncate(code, 60)))
	if description != "" {
		d.What += `; the server says "` + text.Safe(text.Truncate(description, 300)) + `"`
	}
	return d
}

// Of returns the diagnosis in err, or a plain one made from its message.
func Of(err error) *Diagnosis {
	if d, ok := errors.AsType[*Diagnosis](err); ok {
		return d
	}
	if errors.Is(err, context.Canceled) {
		return Interrupted("")
	}
	return &Diagnosis{Kind: "other", What: text.Safe(err.Error()), Exit: ExitFailed}
}

// Is reports whether err is a failure of this kind.
func Is(err error, kind Kind) bool {
	return err != nil && Of(err).Kind == kind
}
