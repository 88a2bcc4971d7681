package flow

import (
	"errors"
	"net/http"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/htmlpage"
	"planday-connect/internal/text"
	"planday-connect/internal/token"
)

const backToTerminal = "You can close this tab and go back to the terminal."

// serve answers every request to the listener. Only one that carries this
// attempt's state has any effect on it.
func (a *Attempt) serve(w http.ResponseWriter, r *http.Request) {
	switch {
	case a.shortPath != "" && equal(r.URL.Path, a.shortPath):
		w.Header().Set("Cache-Control", "no-store")
		http.Redirect(w, r, a.URL, http.StatusFound)
		return
	case r.URL.Path != a.callbackPath:
		http.NotFound(w, r)
		return
	case r.Method != http.MethodGet:
		w.Header().Set("Allow", http.MethodGet)
		http.Error(w, "only GET is served here", http.StatusMethodNotAllowed)
		return
	}
	got, err := a.readAnswer(token.ParseForm(r.URL.RawQuery))
	if errors.Is(err, errNoAnswer) {
		htmlpage.Page{Tone: htmlpage.Warning, Title: "Still waiting", Lead: "This address receives the answer to a sign-in, and none came with this visit.",
			Next: "Open the address shown in the terminal."}.Write(w, http.StatusBadRequest)
		return
	}
	if err != nil {
		a.note("a callback was refused: " + err.Error())
		htmlpage.Page{Tone: htmlpage.Warning, Title: "This answer was not used", Lead: text.Sentence(err.Error()),
			Next: "The terminal is still waiting."}.Write(w, http.StatusBadRequest)
		return
	}

	// Close waits for this lock, so the page is sent before the program can exit.
	a.answering.RLock()
	defer a.answering.RUnlock()
	a.deliver(got)
	select {
	case <-a.done:
		a.outcome.Write(w, http.StatusOK)
	case <-r.Context().Done():
	}
}

// finish releases the waiting browsers, all to the same page.
func (a *Attempt) finish(result *Result, err error) {
	a.finished.Do(func() {
		a.outcome = outcomePage(result, err)
		close(a.done)
	})
}

func outcomePage(result *Result, err error) htmlpage.Page {
	if err != nil {
		d := diagnose.Explain(err)
		p := htmlpage.Page{Tone: htmlpage.Failure, Title: "Not connected", Lead: text.Sentence(d.What), Next: "The terminal says what to do next."}
		for _, cause := range d.Causes[:min(len(d.Causes), 1)] {
			p.Points = append(p.Points, "Likely cause: "+cause+".")
		}
		if result != nil && result.Checks.Err() == nil {
			p.Tone, p.Title = htmlpage.Warning, "Signed in, but not saved"
		}
		return p
	}
	p := htmlpage.Page{Tone: htmlpage.Success, Title: "Connected", Lead: "The sign-in is complete.", Next: backToTerminal}
	if result.Portal != nil {
		p.Title = "Connected to " + result.Portal.String()
	}
	for _, check := range result.Checks.WithStatus(diagnose.Warn) {
		p.Lead, p.Points = "The sign-in is complete, with warnings:", append(p.Points, text.Sentence(check.Message))
	}
	return p
}
