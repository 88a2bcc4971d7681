package steps

import (
	"slices"

	"planday-connect/internal/planday"
)

// FocusClientID moves the focus to the App ID.
func (a *App) FocusClientID() { a.setFocus(idField) }

// FocusRedirectURI moves the focus to the redirect URL.
func (a *App) FocusRedirectURI() { a.setFocus(redirectField) }

// SetRedirectURI fills in a redirect URL that was chosen on another screen.
func (a *App) SetRedirectURI(redirectURI string) {
	a.inputs[redirectField].SetValue(redirectURI)
	a.inputs[redirectField].CursorEnd()
}

// Highlight shows the whole grid, with the cursor on the topmost of these scopes.
func (s *Scopes) Highlight(scopes []string) {
	s.clearFilter()
	s.cursor = s.grid().find(func(scope planday.Scope) bool { return slices.Contains(scopes, scope.Name) })
}
