package view

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/profile"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
)

// Saved is a saved connection, as far as its file tells. It holds no token that opens anything.
type Saved struct {
	Name, Portal string

	IsDefault       bool // It is selected: commands use it when they name no profile.
	ExpiresAt       time.Time
	HasRefreshToken bool
	Refused         bool          // Its last refresh was.
	Unreadable      diagnose.Kind // Why its file cannot be read, if so.

	more *savedDetails // Behind a pointer, so that Saved stays comparable.
}

type savedDetails struct {
	state               connection.State // Without its access and refresh tokens.
	workedAt, refusedAt time.Time        // Zero if not known.

	problem   error // Why it cannot be read, or what this run's check ran into.
	checkedAt time.Time
}

// NewSaved describes a profile, or the failure to read it.
func NewSaved(name string, p profile.Profile, readErr error) Saved {
	if readErr != nil {
		problem := diagnose.From(readErr)
		problem.Profile = name
		return Saved{Name: name, Unreadable: problem.Kind, more: &savedDetails{problem: problem}}
	}

	saved := Saved{
		Name:            name,
		Portal:          p.Portal.String(),
		ExpiresAt:       p.ExpiresAt,
		HasRefreshToken: p.HasRefreshToken(),
		Refused:         p.Rejected,
		more:            &savedDetails{workedAt: p.ConnectedAt, refusedAt: p.RejectedAt},
	}
	if p.ExpiresIn > 0 { // It last worked when its access token was issued.
		saved.more.workedAt = p.ExpiresAt.Add(-time.Duration(p.ExpiresIn) * time.Second)
	}
	p.AccessToken, p.RefreshToken, p.Keys = "", "", nil
	saved.more.state = connection.State{Name: name, Profile: p}
	return saved
}

func detailsOf(s Saved) savedDetails {
	if s.more == nil {
		return savedDetails{}
	}
	return *s.more
}

// StateOf returns a saved connection's app, scopes and portal.
func StateOf(s Saved) connection.State { return detailsOf(s).state }

// WithCheck adds what a check found at some time, unless the connection has worked since.
func WithCheck(s Saved, result connection.CheckResult, at time.Time) Saved {
	details := detailsOf(s)
	if details.workedAt.After(at) || s.Unreadable != "" {
		return s
	}

	details.problem = result.Err
	switch result.Status {
	case connection.CheckOK:
		s.Refused = false
		details.workedAt = at
	case connection.CheckRefused:
		s.Refused = s.HasRefreshToken
		details.refusedAt = at
	case connection.CheckUnreachable:
		details.checkedAt = at
	}
	s.more = &details
	return s
}

// Need is what a saved connection needs from the user.
type Need int

// The needs.
const (
	NeedsNothing Need = iota
	NeedsReconnecting
	NeedsRepair // Its file cannot be read.
	NeedsALook
)

// NeedOf says whether a saved connection needs attention, by what is known.
func NeedOf(s Saved, now time.Time) Need {
	switch {
	case s.Unreadable != "":
		return NeedsRepair
	case s.Refused, !s.HasRefreshToken && !now.Before(s.ExpiresAt):
		return NeedsReconnecting
	case !s.HasRefreshToken, s.more != nil && s.more.problem != nil:
		return NeedsALook
	default:
		return NeedsNothing
	}
}

// KnownState says what is known of a saved connection, and how old that is. It claims nothing that was not tried.
func KnownState(s Saved, now time.Time) (diagnose.Status, string) {
	details := detailsOf(s)
	switch {
	case s.Unreadable == diagnose.Damaged:
		return diagnose.Fail, "damaged"
	case s.Unreadable == diagnose.NewerFormat:
		return diagnose.Fail, "from a newer release"
	case s.Unreadable != "":
		return diagnose.Fail, "cannot be read"
	case s.Refused:
		return diagnose.Fail, "refused" + ago(details.refusedAt, now)
	case !s.HasRefreshToken && now.Before(s.ExpiresAt):
		return diagnose.Warn, "ends " + text.Relative(s.ExpiresAt, now)
	case !s.HasRefreshToken:
		return diagnose.Fail, "ended" + ago(s.ExpiresAt, now)
	case !details.checkedAt.IsZero():
		return diagnose.Warn, "no verdict" + ago(details.checkedAt, now)
	case details.workedAt.IsZero():
		return diagnose.Skip, "not checked"
	case details.problem != nil:
		return diagnose.Warn, "worked" + ago(details.workedAt, now)
	default:
		return diagnose.Pass, "worked" + ago(details.workedAt, now)
	}
}

// ago is empty for a time that is not known. It counts no seconds, so that a list keeps still.
func ago(then, now time.Time) string {
	switch {
	case then.IsZero():
		return ""
	case now.Sub(then) < time.Minute:
		return " just now"
	case now.Sub(then) >= time.Hour && now.Sub(then) < 48*time.Hour:
		return fmt.Sprintf(" %d h ago", int(now.Sub(then).Hours()))
	default:
		return " " + text.Relative(then, now)
	}
}

// SavedHeadline counts the connections, and those that need attention.
func SavedHeadline(all []Saved, now time.Time) string {
	counts := map[Need]int{}
	for _, saved := range all {
		counts[NeedOf(saved, now)]++
	}

	parts := []string{text.Count(len(all), "connection")}
	for need, words := range []string{
		NeedsReconnecting: "must reconnect",
		NeedsRepair:       "cannot be read",
		NeedsALook:        "to look at",
	} {
		if count := counts[Need(need)]; count > 0 && words != "" {
			parts = append(parts, fmt.Sprintf("%d %s", count, words))
		}
	}
	return strings.Join(parts, "; ")
}

// SavedRows says what is wrong with a connection, and gives its app, who approved it, and its scopes.
func SavedRows(s Saved, now time.Time, canReconnect bool) []theme.Row {
	details := detailsOf(s)
	state := details.state
	status, _ := KnownState(s, now)

	var nextStep string
	if canReconnect {
		nextStep = " Press r to reconnect."
	}

	var rows []theme.Row
	switch {
	case s.Refused && (details.problem == nil || diagnose.Is(details.problem, diagnose.RefreshRefused)):
		rows = append(rows, theme.Paragraph(diagnose.Fail, "The server refused its token."+nextStep))
	case s.Unreadable == "" && !s.HasRefreshToken:
		rows = append(rows, theme.Paragraph(status, "It has no refresh token."+nextStep))
	case s.Unreadable == diagnose.Damaged:
		const advice = " Correct the file, or press ctrl+x to remove it, which keeps a copy."
		rows = append(rows, theme.Paragraph(diagnose.Fail, text.Sentence(fmt.Sprint(details.problem))+advice))
	case details.problem != nil:
		rows = append(rows, theme.Paragraph(status, diagnose.Explain(details.problem).Brief()))
	}
	if s.Unreadable != "" {
		return rows
	}

	app := state.ClientID
	if state.Issuer != planday.Issuer {
		app += " at " + urlOrEmpty(state.Issuer).Host
	}
	approved := approver(state)
	if state.Imported {
		approved += ", with a Token"
	}
	return append(rows,
		theme.Field("App ID", app),
		theme.Field("Approved by", approved),
		theme.Field("Scopes", cmp.Or(strings.Join(state.Granted, " "), "the server did not say")),
	)
}

// CheckSummary says in one line how a check of every connection went.
func CheckSummary(results []connection.CheckResult) theme.Row {
	var working, untried int
	for _, result := range results {
		if result.Status == connection.CheckOK {
			working++
		} else if diagnose.Is(result.Err, diagnose.NotTried) {
			untried++
		}
	}

	tried := len(results) - untried
	worked := fmt.Sprintf("%d of %d worked.", working, tried)
	switch {
	case untried > 0:
		return theme.Paragraph(diagnose.Warn, fmt.Sprintf("%s Not tried: %d.", worked, untried))
	case working < tried-1:
		return theme.Paragraph(diagnose.Warn, worked+" Press n for the next that did not.")
	case working < tried:
		return theme.Paragraph(diagnose.Warn, worked)
	default:
		return theme.Paragraph(diagnose.Pass, worked)
	}
}
