package steps

import (
	"fmt"
	"strings"
	"time"

	"github.com/charmbracelet/lipgloss"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
)

const (
	minSavedNameWidth = 12
	maxSavedRowWidth  = 100
	stateWidth        = 27 // The longest state, with its mark.
	columnGap         = 2
	defaultChip       = " default "
)

// Saved is a connection that the App screen offers, as far as its file tells.
type Saved struct {
	Name, Portal string

	IsDefault       bool // Commands use it when they name no profile.
	ExpiresAt       time.Time
	HasRefreshToken bool
	Refused         bool          // Its last refresh was.
	Unreadable      diagnose.Kind // Why its file cannot be read, if so.
}

// state says whether the connection can be expected to work.
func (s Saved) state(now time.Time) (diagnose.Status, string) {
	isValid := now.Before(s.ExpiresAt)
	left := text.Duration(s.ExpiresAt.Sub(now))
	switch {
	case s.Unreadable == diagnose.Damaged:
		return diagnose.Fail, "damaged"
	case s.Unreadable == diagnose.NewerFormat:
		return diagnose.Fail, "from a newer release"
	case s.Unreadable != "":
		return diagnose.Fail, "cannot be read"
	case s.Refused:
		return diagnose.Fail, "refused: sign in again"
	case s.HasRefreshToken && isValid:
		return diagnose.Pass, "valid for " + left
	case s.HasRefreshToken:
		return diagnose.Pass, "will refresh"
	case isValid:
		return diagnose.Warn, left + ", no refresh token"
	default:
		return diagnose.Fail, "expired, no refresh token"
	}
}

// search returns the connections whose name or portal holds the words.
func search(all []Saved, words string) []Saved {
	words = strings.ToLower(words)
	var matches []Saved
	for _, saved := range all {
		if strings.Contains(strings.ToLower(saved.Name+" "+saved.Portal), words) {
			matches = append(matches, saved)
		}
	}
	return matches
}

// savedLines draws a table of the connections, with the pointer at the one of index focus.
func savedLines(f Frame, shown []Saved, focus int) []string {
	states := make([]string, len(shown))
	nameWidth := minSavedNameWidth
	var portalWidth int
	for i, saved := range shown {
		status, state := saved.state(f.Now)
		states[i] = f.Mark(status) + " " + f.Dim.Render(state)
		nameWidth = max(nameWidth, lipgloss.Width(f.Text(saved.Name)))
		portalWidth = max(portalWidth, lipgloss.Width(f.Text(saved.Portal)))
	}

	// The name and the portal share what is left, and either may have what the other does not need.
	room := min(f.innerWidth(), maxSavedRowWidth) - pointerWidth - stateWidth - len(defaultChip) - 3*columnGap
	nameWidth = min(nameWidth, max(room/2, room-portalWidth))
	portalWidth = room - nameWidth

	var lines []string
	for i, saved := range shown {
		name := f.Fit(f.Text(saved.Name), nameWidth)
		portal := f.Fit(f.Text(saved.Portal), portalWidth)
		line := listEntry(f, f.Base, name, i == focus, nameWidth+columnGap) + theme.Pad(portal, portalWidth+columnGap)
		line += theme.Pad(states[i], stateWidth+columnGap)
		if saved.IsDefault {
			line += f.Chip.Render(defaultChip)
		}
		lines = append(lines, line)
	}
	return lines
}

func removalQuestion(name string) string {
	return fmt.Sprintf("Remove %s from this machine? Its token is not revoked: any other copy still works.", name)
}
