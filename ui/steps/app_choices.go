package steps

// choice is a menu item that offers an alternative to signing in with the App ID in the form.
type choice struct {
	label      string
	hint       string
	footer     string
	about      string
	action     Action
	takesPaste bool // A paste on it is meant for the screen that it opens.
}

var (
	tokenChoice = choice{
		label:      "I have a Token",
		hint:       "From Connect App. No redirect URL needed.",
		footer:     "use a Token",
		about:      "Connect with the Token from the API Access page",
		action:     OpenToken,
		takesPaste: true,
	}
	noAppChoice = choice{
		label:  "I have no app yet",
		hint:   "Choose scopes, then see how to create it.",
		footer: "plan an app",
		about:  "Choose the scopes first, then see what to enter under Create App",
		action: PlanApp,
	}
	explainChoice = choice{
		label:      "Explain a token or response",
		hint:       "Paste anything, or name a file.",
		footer:     "explain",
		about:      "Decode a token, a response or an address, and find its mistakes",
		action:     OpenExplain,
		takesPaste: true,
	}
	demoChoice = choice{
		label:  "Try the demo",
		hint:   "No account, no network, nothing saved.",
		footer: "start the demo",
		about:  "Run this wizard against the built-in sandbox",
		action: TryDemo,
	}
)
