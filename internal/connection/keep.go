package connection

import (
	"planday-connect/internal/diagnose"
	"planday-connect/internal/store"
)

// keep makes a refresh token durable. Every new one comes here straight from its reply, before
// the reply is checked, logged or reported, and again when it is given a profile.
//
// Save is where it should go. The store reads back what it writes, and rolls back what it cannot
// finish. If save fails, the token goes to a rescue file, and SaveErr says why and where.
// Nothing here takes a context or writes to the terminal, so ctrl+c or a closed pipe cannot interrupt it.
func (c *Connection) keep(refreshToken string, save func() error) {
	c.RefreshToken = refreshToken
	c.SaveErr = nil
	if c.manager.Store == nil {
		return
	}
	if err := save(); err != nil {
		c.SaveErr = c.rescue(&diagnose.Error{Kind: diagnose.NotSaved, Err: err})
	}
}

// keepNew saves the token of a sign-in or an import to a rescue file. Its profile cannot be chosen until the Portal
// API has answered.
func (c *Connection) keepNew(refreshToken string) {
	c.keep(refreshToken, func() (err error) {
		c.rescuedToken = refreshToken
		c.Rescued, err = c.manager.Store.Stash(refreshToken)
		return err
	})
}

// keepRotated saves the token that has replaced the connection's own. Lock is nil if there is no profile.
func (c *Connection) keepRotated(lock *store.Lock, refreshToken string) {
	if lock == nil {
		reason := c.whyUnsaved()
		c.keep(refreshToken, func() error { return reason })
		return
	}
	var keyringErr error
	c.keep(refreshToken, func() error {
		saved, err := lock.Rotate(c.Profile)
		c.Profile = saved.Profile
		if err == nil {
			keyringErr = saved.KeyringErr
			c.removeRescueFile()
		}
		return err
	})
	if keyringErr != nil {
		c.manager.Warn(diagnose.Newf(diagnose.Other, "%s, so the new refresh token is %s", keyringErr, c.Storage()))
	}
}

func (c *Connection) whyUnsaved() error {
	if c.SaveErr == nil || c.InEnvironment {
		return diagnose.New(diagnose.NoProfileForRotation)
	}
	return diagnose.From(c.SaveErr).Err
}

// rescue writes the refresh token to a rescue file, and adds to a failure where that is.
func (c *Connection) rescue(cause error) error {
	if c.manager.Store == nil || c.RefreshToken == "" {
		return cause
	}
	path, err := c.manager.Store.Rescue(c.RefreshToken, c.Rescued)
	// If that fails too, an earlier file may still hold this token. If none does, the caller offers to show it.
	if err == nil || c.rescuedToken != c.RefreshToken {
		c.Rescued = path
		c.rescuedToken = c.RefreshToken
	}

	failure := diagnose.From(cause)
	failure.Rescue = &diagnose.RescueFacts{
		Path:     c.Rescued,
		Profile:  c.importAs,
		ClientID: c.ClientID,
		Issuer:   c.Issuer,
		APIURL:   c.APIURL,
	}
	return failure
}

// isTokenUnsaved reports whether SaveErr is about the refresh token, and not only the access token.
func (s State) isTokenUnsaved() bool {
	return s.SaveErr != nil && diagnose.From(s.SaveErr).Rescue != nil
}

// lostTokenError returns an error if a rotated token is only in memory, and will be lost when the process exits. Every
// command must then fail. A new sign-in is exempt, because its failure to save was already reported.
func (c *Connection) lostTokenError() error {
	isNew := c.Name == "" && !c.InEnvironment
	if isNew || !HoldsOnlyCopy(c.State) {
		return nil
	}
	failure := diagnose.From(c.SaveErr)
	failure.Message = "the server's new refresh token could not be saved, and the old one no longer works"
	return failure
}

// withRescueFacts makes sure that a later failure does not hide where a rescued token went.
func (c *Connection) withRescueFacts(err error) error {
	if c.SaveErr == nil {
		return err
	}
	failure := diagnose.From(err)
	failure.Rescue = diagnose.From(c.SaveErr).Rescue
	return failure
}

// removeRescueFile deletes the rescue file once a profile has the token, or the token no longer works.
func (c *Connection) removeRescueFile() {
	if c.Rescued == "" {
		return
	}
	if err := c.manager.Store.RemoveRescueFile(c.Rescued); err != nil {
		c.notices = append(c.notices, Notice{Kind: RescueFileLeft, Path: c.Rescued})
	}
	c.Rescued = ""
}

// HoldsOnlyCopy reports whether a refresh token could be written nowhere, and so is lost when the process exits.
func HoldsOnlyCopy(s State) bool { return s.isTokenUnsaved() && s.Rescued == "" }
