package diagnose

// The causes that evidence can prove or rule out.
const (
	diskFull       = "the disk is full"
	diskReadOnly   = "the disk is read-only"
	foreignFolder  = "this user may not use the folder, as when it belongs to another"
	noDesktop      = "this is an SSH session, container or scheduled job with no desktop"
	profileWasLink = "the profile was a link to that file"
)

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
				removeCommand(profile) + "; both commands keep a copy",
			Exit: ExitNotConnected,
		},
		{
			Kind:   DamagedSelection,
			What:   "the file that names the selected profile is damaged",
			Causes: []string{"the file was edited or only partly copied"},
			Next:   "correct the file, or select a profile again with `planday-connect profiles use NAME`",
			Exit:   ExitNotConnected,
		},
		{
			Kind:   NewerFormat,
			What:   "the file was written by a newer release",
			Causes: []string{"two releases of planday-connect share this folder"},
			Next:   "upgrade planday-connect, or use another --profile",
			Exit:   ExitFailed,
		},
		{
			Kind: KeyringLocked,
			What: "the keyring is locked or cannot be reached",
			Causes: []string{
				"the keyring's unlock prompt was not answered",
				noDesktop,
			},
			Next: "unlock the keyring and try again; a new sign-in can use --store file instead",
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
			Kind: KeyringEntryLeft,
			What: "a removed profile's keyring entry could not be deleted, " +
				"so the profile's file is kept as a record of it",
			Causes: []string{"the keyring is locked or cannot be reached"},
			Next: "unlock the keyring and run " + removeCommand(profile) +
				" again, or delete the entry and the file by hand",
			Exit: ExitOK,
		},
		{
			Kind:   FileLeft,
			What:   "a removed or replaced profile left a file behind, which may still hold a refresh token",
			Causes: []string{"the file is damaged, so it was kept", profileWasLink},
			Next:   "copy any token that you still need, then delete what is left by hand",
			Exit:   ExitOK,
		},
		{
			Kind:   RescueFileLeft,
			What:   "a rescue file holds a refresh token that is in no profile",
			Causes: []string{"a sign-in could not be saved, failed a check, or was killed half-way"},
			Next:   "pipe the file to `planday-connect login --with-refresh-token`, or delete it",
			Exit:   ExitOK,
		},
		{
			Kind:   NoProfileForRotation,
			What:   "the server replaced the refresh token, and the one in PLANDAY_REFRESH_TOKEN no longer works",
			Causes: []string{"the server rotates refresh tokens, and only a saved profile can store each new one"},
			Next:   "unset PLANDAY_REFRESH_TOKEN",
			Exit:   ExitOK,
		},
		{
			Kind:   Busy,
			What:   "another process has kept this profile locked for too long",
			Causes: []string{"that process is waiting for a keyring prompt or a slow server"},
			Next:   "try again, or stop that process",
			Exit:   ExitFailed,
		},
		{
			Kind:   ProfileChanged,
			What:   "the profile was replaced by another connection while this command ran",
			Causes: []string{"another process signed in under the same name"},
			Next:   "check the profile with " + Command("status", profile) + ", then run the command again",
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
			Next:   "fix the cause, then import the rescue file with the command that the error gives",
			Exit:   ExitFailed,
		},
		{
			Kind:   Storage,
			What:   "the saved connections cannot be read or written",
			Causes: []string{diskFull, diskReadOnly, foreignFolder},
			Next:   "free some space, correct the folder's permissions, or set PLANDAY_CONNECT_HOME",
			Exit:   ExitFailed,
		},
	}
}
