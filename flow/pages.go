package flow

import (
	"planday-connect/internal/diagnose"
	"planday-connect/internal/htmlpage"
	"planday-connect/internal/text"
)

func stillWaitingPage(reason string) htmlpage.Page {
	return htmlpage.Page{
		Tone:  htmlpage.Warning,
		Title: "Still waiting",
		Lead:  text.Sentence(reason),
		Next:  "The terminal shows the address to open, and takes a pasted one.",
	}
}

func refusedAnswerPage(reason error) htmlpage.Page {
	return htmlpage.Page{
		Tone:  htmlpage.Warning,
		Title: "This redirect was not used",
		Lead:  text.Sentence(reason.Error()),
		Next:  "The terminal is still waiting.",
	}
}

func heldPage() htmlpage.Page {
	return htmlpage.Page{
		Tone:  htmlpage.Success,
		Title: "Go on in the terminal",
		Lead:  "The code has arrived, and the sign-in is paused before it is exchanged for tokens.",
		Next:  "You can close this tab.",
	}
}

func unusedAnswerPage(reason string) htmlpage.Page {
	return htmlpage.Page{
		Tone:  htmlpage.Warning,
		Title: "This answer was not used",
		Lead:  reason + ", so nothing was connected or changed.",
		Next:  "To connect another portal, start a new sign-in in the terminal.",
	}
}

func notWaitingPage() htmlpage.Page {
	return htmlpage.Page{
		Tone:  htmlpage.Warning,
		Title: "No sign-in is waiting",
		Lead:  "The terminal has stopped waiting for the browser, so this request was not used.",
		Next:  "The terminal says how things stand.",
	}
}

func revokedPage() htmlpage.Page {
	return htmlpage.Page{
		Tone:  htmlpage.Warning,
		Title: "No longer connected",
		Lead:  "The connection that this sign-in made has been revoked since.",
		Next:  "To connect again, start a new sign-in in the terminal.",
	}
}

func outcomePage(result *Result, err error) htmlpage.Page {
	if err != nil {
		return failurePage(result, err)
	}
	return connectedPage(result)
}

// failurePage takes a nil result if no tokens came.
func failurePage(result *Result, err error) htmlpage.Page {
	d := diagnose.Explain(err)
	page := htmlpage.Page{
		Tone:  htmlpage.Failure,
		Title: "Not connected",
		Lead:  text.Sentence(d.What),
		Next:  "The terminal says what to do next.",
	}
	switch {
	case d.Proven:
		page.Points = []string{"Cause: " + d.Causes[0] + "."}
	case len(d.Causes) > 0:
		page.Points = []string{"Likely cause: " + d.Causes[0] + "."}
	}
	if result != nil && result.Checks.Err() == nil {
		page.Tone = htmlpage.Warning
		page.Title = "Signed in, but not saved"
	}
	return page
}

func connectedPage(result *Result) htmlpage.Page {
	page := htmlpage.Page{
		Tone:  htmlpage.Success,
		Title: "Connected",
		Lead:  "The sign-in is complete.",
		Next:  "You can close this tab and go back to the terminal.",
	}
	if result.Portal != nil {
		page.Title = "Connected to " + result.Portal.String()
	}
	for _, check := range result.Checks.WithStatus(diagnose.Warn) {
		page.Points = append(page.Points, text.Sentence(check.Message))
	}
	if len(page.Points) > 0 {
		page.Lead = "The sign-in is complete, with warnings:"
	}
	return page
}
