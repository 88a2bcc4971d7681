package cli

import (
	"fmt"
	"path/filepath"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/store"
	"planday-connect/internal/text"
)

// warnOfRescueFiles names tokens that no profile holds. The live one may be among them, if a save failed or
// a process was killed.
func (a *app) warnOfRescueFiles() {
	if a.manager == nil || a.manager.Store == nil {
		return
	}
	for _, path := range a.manager.Store.RescueFiles() {
		a.warnOf(diagnose.New(diagnose.RescueFileLeft).WithDetail(text.Safe(path)))
	}
}

// warnOfLeftFiles names every file that may hold a token and is not a profile.
func (a *app) warnOfLeftFiles() {
	a.warnOfRescueFiles()
	a.manager.WarnOfDamagedFiles("")
}

// warnOfLiteralFolder tells of connections that an earlier release saved under a name such as ~/state, taken
// literally. They are still used, but from any other working folder the same name means another place.
func (a *app) warnOfLiteralFolder() {
	given := a.getenv(store.DirVariable)
	used := text.Path(given)
	meant := text.ExpandPath(given)
	if used == meant || filepath.IsAbs(used) {
		return
	}
	if absolute, err := filepath.Abs(used); err == nil {
		used = absolute
	}
	const format = "the saved connections are in %s, where %s finds them only from this working folder; " +
		"move that folder to %s"
	a.warn(fmt.Sprintf(format, text.Safe(used), store.DirVariable, text.Safe(meant)))
}
