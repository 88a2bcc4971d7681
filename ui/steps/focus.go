package steps

import "slices"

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
	for row, gridRow := range s.grid() {
		for column, scope := range gridRow.cells {
			if slices.Contains(scopes, scope.Name) {
				s.cursor = gridCursor{row: row, column: column}
				return
			}
		}
	}
}
