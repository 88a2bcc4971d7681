package diagnose

func profileCheckRows() []Diagnosis {
	const checkAgain = "run `planday-connect profiles check` again"
	return []Diagnosis{
		{
			Kind:   MustReconnect,
			What:   "some saved connections cannot be used",
			Causes: []string{tokenRevoked, adminInactive, "a profile's file is damaged"},
			Next:   "follow the advice given for each connection",
			Exit:   ExitNotConnected,
		},
		{
			Kind:   NotAllChecked,
			What:   "some connections could not be checked",
			Causes: []string{"the network, the server or this machine failed; a new sign-in would not help"},
			Next:   "follow the advice given for each connection, then " + checkAgain,
			Exit:   ExitFailed,
		},
		{
			Kind:   NotTried,
			What:   "the connection was not tried",
			Causes: []string{"its server stopped answering, or kept answering 429", "the check was cancelled"},
			Next:   checkAgain + " later",
			Exit:   ExitFailed,
		},
		{
			Kind:   RotationUnsafe,
			What:   "not tried, because the server replaces refresh tokens and this profile cannot be written",
			Causes: []string{"the disk is full or read-only", "the folder belongs to another user"},
			Next:   "free some space or correct the folder's permissions",
			Exit:   ExitFailed,
		},
	}
}
