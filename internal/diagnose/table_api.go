package diagnose

// The causes that evidence can prove or rule out.
const (
	accessTokenExpired = "the access token has expired"
	notAnAccessToken   = "an id_token or a refresh token was sent in its place"
	wrongClientID      = "X-ClientId is missing or names another app"
	otherClientID      = "X-ClientId names another app than the one that the token was issued to"
)

func apiRows(profile string) []Diagnosis {
	const readBack = "check with a GET whether the record changed before you repeat the write"
	return []Diagnosis{
		{
			Kind: APIUnauthorized,
			What: "the API did not accept the access token (401)",
			Causes: []string{
				adminInactive,
				accessTokenExpired,
				notAnAccessToken,
				wrongClientID,
			},
			Next: signInAgain(profile),
			Exit: ExitFailed,
		},
		{
			Kind:   APIForbidden,
			What:   "the API refused the call (403)",
			Causes: []string{"the app lacks the scope, or it was unticked at consent"},
			Next:   "sign in again with the scope; if the app was created without it, a new app is probably needed",
			Exit:   ExitFailed,
		},
		{
			Kind: NotAnAPIPath,
			What: "that is not a path on the API, and the access token is never sent anywhere else",
			Next: "give a path such as hr/v1.0/departments",
			Exit: ExitUsage,
		},
		{
			Kind:   APINotFound,
			What:   "the API has nothing at that path (404)",
			Causes: []string{"the path is misspelled, or the record does not exist"},
			Next:   "check the path and its version, as in /hr/v1.0/departments",
			Exit:   ExitFailed,
		},
		{
			Kind:   APIRejected,
			What:   "the API rejected the request",
			Causes: []string{"a parameter or field failed validation"},
			Next:   "correct the parameter or field that the reply names",
			Exit:   ExitFailed,
		},
		{
			Kind: RateLimited,
			What: "too many requests (429)",
			Causes: []string{
				"Planday allows a portal 20 requests a second and 750 a minute, " +
					"and an app 100 a second and 2000 a minute",
			},
			Next: "wait for the seconds in x-ratelimit-reset, then try again",
			Exit: ExitFailed,
		},
		{
			Kind: BadPaging,
			What: "the offset or the limit in the query cannot be used",
			Next: "give offset and limit once each, as whole numbers that are not negative",
			Exit: ExitUsage,
		},
		{
			Kind:   OffsetIgnored,
			What:   "the API ignores the offset, so the rest of the list cannot be reached",
			Causes: []string{"this path does not page by offset", "a cache gives every query the same reply"},
			Next:   "ask for a higher limit, or narrow the query until it fits one page",
			Exit:   ExitFailed,
		},
		{
			Kind:   ListChanged,
			What:   "rows moved in the list while it was being read",
			Causes: []string{"someone added, removed or changed a record", "the API keeps this list in no fixed order"},
			Next:   "for an exact copy, read the list when nobody is changing it",
			Exit:   ExitFailed,
		},
		{
			Kind: ListEndsEarly,
			What: "the API sent an empty page before the end of the list",
			Causes: []string{
				"the API counts rows that this app may not see",
				"the API stops paging beyond some offset",
				"that one page failed",
			},
			Next: "if that page stays empty, try a higher offset, or narrow the query, for example to fewer days",
			Exit: ExitFailed,
		},
		{
			Kind:   RowsAmbiguous,
			What:   "two pages hold identical rows with no id, so it is unknown whether they are duplicates",
			Causes: []string{"the list holds the same row twice", "the API ignores the limit in the query"},
			Next:   "choose another limit, or narrow the query until it fits one page",
			Exit:   ExitFailed,
		},
		{
			Kind:   WriteUnknown,
			What:   "the write may or may not have been carried out, so it was not repeated",
			Causes: []string{"the connection broke or the server failed after the request was sent"},
			Next:   readBack,
			Exit:   ExitFailed,
		},
		{
			Kind: WriteInterrupted,
			What: "cancelled",
			Next: "the write may or may not have been carried out; " + readBack,
			Exit: ExitCancelled,
		},
	}
}
