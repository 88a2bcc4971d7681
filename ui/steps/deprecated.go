package steps

import (
	"slices"

	"planday-connect/internal/diagnose"
)

// Lasts reports whether the connection has a refresh token.
//
// Deprecated: Use HasRefreshToken.
func (s Standing) Lasts() bool { return s.HasRefreshToken() }

// Command writes a command line that acts on the connection's profile.
//
// Deprecated: Write the command line yourself, with --profile and Name.
func (s Standing) Command(words string) string { return diagnose.Command(words, s.Name) }

// Show turns to the tab with this title. "HTTP" is the Flow tab.
//
// Deprecated: A title is only words for the user. The screens choose their own tabs.
func (t *Tabs) Show(title string) {
	if title == "HTTP" {
		title = "Flow"
	}
	t.selectTab(slices.IndexFunc(t.tabs, func(tab tab) bool { return tab.title() == title }))
}

// Show turns to the tab with this title. "Probe" is the API tab, with the findings of the latest probe.
//
// Deprecated: Present turns to the tab that has news.
func (r Result) Show(title string) {
	if title == "Probe" && r.api.standing.ToProbe > 0 {
		r.showProbe()
		return
	}
	r.Tabs.Show(title)
}

// OfferLesson is OfferTour.
//
// Deprecated: The tour has replaced the lesson.
func (r Result) OfferLesson() { r.OfferTour() }

// StartLesson unticks ssn:read if it was granted, or else ticks it, and highlights it.
//
// Deprecated: The tour has replaced the lesson. Use Highlight.
func (s *Scopes) StartLesson(granted []string) {
	scope := []string{"ssn:read"}
	s.Highlight(scope)
	if slices.Contains(granted, scope[0]) {
		s.remove(scope)
	} else {
		s.add(scope)
	}
}

// Chosen returns the name of the selected connection, or else of the first.
//
// Deprecated: The list is on the Connections screen.
func (a *App) Chosen() string {
	if len(a.Saved) == 0 {
		return ""
	}
	return a.Saved[max(slices.IndexFunc(a.Saved, func(s Saved) bool { return s.IsDefault }), 0)].Name
}
