package diagnose

import "cmp"

func storageRows(profile string) []Diagnosis {
	return []Diagnosis{
		{
			Kind:   NotConnected,
			What:   "not connected",
			Causes: []string{"nobody has signed in under this profile, or it was revoked"},
			Next: "sign in with " + Command("login", profile) +
				", or see `planday-connect profiles` for saved connections",
			Exit: ExitNotConnected,
		},
		{
			Kind:   NothingToRefresh,
			What:   "this connection has no refresh token",
			Causes: []string{"offline_access was not requested or not granted"},
			Next:   signInAgain(profile) + ", and approve offline_access",
			Exit:   ExitNotConnected,
		},
		{
			Kind:   Damaged,
			What:   "the saved connection is damaged",
			Causes: []string{"the file was edited or only partly copied"},
			Next: "correct the file, replace it with " + Command("login --replace", profile) + ", or remove it with " +
				Command("profiles remove "+cmp.Or(profile, "NAME"), "") + "; both commands keep a copy",
			Exit: ExitNotConnected,
		},
		{
			Kind:   DamagedSelection,
			What:   "the choice of profile is damaged",
			Causes: []string{"the file was edited or only partly copied"},
			Next:   "correct the file, or select a profile again with `planday-connect profiles use NAME`",
			Exit:   ExitNotConnected,
		},
		{
			Kind:   NewerFormat,
			What:   "the file was written by a newer release",
			Causes: []string{"two releases share this folder"},
			Next:   "upgrade planday-connect, or use another --profile",
			Exit:   ExitFailed,
		},
		{
			Kind: KeyringLocked,
			What: "the keyring is locked or cannot be reached",
			Causes: []string{
				"its unlock prompt was not answered",
				"this is an SSH session, container or scheduled job with no desktop",
			},
			Next: "unlock it and try again; a new sign-in can use --store file instead",
			Exit: ExitFailed,
		},
		{
			Kind:   KeyringEntryGone,
			What:   "the refresh token is no longer in the keyring",
			Causes: []string{"the entry was deleted", "the profile was copied from another machine or user"},
			Next:   signInAgain(profile) + ", or import the Token from the API Access page with --with-refresh-token",
			Exit:   ExitNotConnected,
		},
		{
			Kind:   KeyringEntryLeft,
			What:   "a removed profile's keyring entry could not be deleted, so its file is kept to name it",
			Causes: []string{"the keyring is locked or cannot be reached"},
			Next: "unlock the keyring and run " + Command("profiles remove "+cmp.Or(profile, "NAME"), "") +
				" again, or delete the entry and the file by hand",
			Exit: ExitOK,
		},
		{
			Kind:   FileLeft,
			What:   "a file of a removed or replaced profile is left, and may still hold a refresh token",
			Causes: []string{"a file that cannot be read is never deleted", "the profile was a link to it"},
			Next:   "take from it what you need, then delete what is left by hand",
			Exit:   ExitOK,
		},
		{
			Kind:   RescueFileLeft,
			What:   "a rescue file holds a refresh token that is in no profile",
			Causes: []string{"a sign-in could not be saved, failed a check, or was killed half-way"},
			Next:   "give it to `planday-connect login --with-refresh-token` on standard input, or delete it",
			Exit:   ExitOK,
		},
		{
			Kind:   NoProfileForRotation,
			What:   "the server replaced the refresh token, and the one in PLANDAY_REFRESH_TOKEN no longer works",
			Causes: []string{"it rotates refresh tokens, which takes a saved profile to keep up with"},
			Next:   "unset PLANDAY_REFRESH_TOKEN",
			Exit:   ExitOK,
		},
		{
			Kind:   Busy,
			What:   "another process has held this profile for too long",
			Causes: []string{"it is waiting for a keyring prompt or a slow server"},
			Next:   "try again, or stop that process",
			Exit:   ExitFailed,
		},
		{
			Kind:   ProfileChanged,
			What:   "the profile was given to another connection meanwhile",
			Causes: []string{"another process signed in under the same name"},
			Next:   "start again",
			Exit:   ExitFailed,
		},
		{
			Kind: NoFolder,
			What: "there is no folder for saved connections",
			Next: "set PLANDAY_CONNECT_HOME to a folder's full path",
			Exit: ExitUsage,
		},
		{
			Kind:   NotSaved,
			What:   "the connection could not be saved",
			Causes: []string{"the disk or the keyring failed"},
			Next:   "mend the cause, then import the rescue file with the command that the error gives",
			Exit:   ExitFailed,
		},
		{
			Kind:   Storage,
			What:   "the saved connections cannot be read or written",
			Causes: []string{"the disk is full or read-only", "the folder belongs to another user"},
			Next:   "free some space, correct the folder's permissions, or set PLANDAY_CONNECT_HOME",
			Exit:   ExitFailed,
		},
	}
}
