package connection

import "planday-connect/internal/planday"

// NoticeKind says what a Notice is about.
type NoticeKind int

// The kinds of notice. The first goes to Manager.Notify, and SaveNotices returns the others.
const (
	WaitingForKeyring  NoticeKind = iota + 1 // The keyring is slow, and may be asking to be unlocked.
	DamagedSetAside                          // The damaged file at Path was copied before it was replaced.
	ReplacedConnection                       // The profile held a connection to Portal, which was not revoked.
	SavedInFile                              // The keyring failed with Err, so the refresh token is in a file.
	KeyringEntryLeft                         // The keyring may still hold the unused entry Account.
	SharedToken                              // Profile holds the same rotating refresh token.
	RescueFileLeft                           // The rescue file at Path is not needed, and could not be deleted.
)

// Notice is something that the user should know, and that did not stop the work.
// The command line and the wizard put it into words. Its kind says which fields are set.
type Notice struct {
	Kind NoticeKind

	Path    string
	Profile string
	Account string
	Portal  *planday.Portal // Nil if the Portal API never named it.
	Dropped []string        // The scopes that only the replaced connection had.
	Err     error
}

// SaveNotices returns what happened while a connection was saved.
// It is not a method, because ui/steps.Standing would then export it.
func SaveNotices(s State) []Notice { return s.notices }
