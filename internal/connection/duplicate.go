package connection

import "planday-connect/internal/profile"

// findDuplicate returns another profile that holds the same user, portal and app, or "" if there is none.
// That is what a browser which is still signed in leads to, so an import is not checked.
//
// It runs once the token is saved, and only a remark depends on it, so what cannot be read is passed over.
func (c *Connection) findDuplicate() string {
	if c.manager.Store == nil || c.importedToken != "" {
		return ""
	}
	var found string
	_ = c.manager.Store.Each(func(name string, other profile.Profile, err error) {
		if found == "" && err == nil && name != c.Name && isSameSignIn(c.Profile, other) {
			found = name
		}
	})
	return found
}

// isSameSignIn is false if either user or portal is not known.
func isSameSignIn(a, b profile.Profile) bool {
	samePortal := a.Portal != nil && b.Portal != nil && a.Portal.ID == b.Portal.ID
	return isSameApp(a, b) && samePortal && subjectOf(a) != "" && subjectOf(a) == subjectOf(b)
}
