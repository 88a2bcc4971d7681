package flow

import (
	"errors"
	"net/http"

	"planday-connect/internal/token"
)

// serve answers every request to the listener. Only one that carries this
// attempt's state has any effect on it.
func (a *Attempt) serve(w http.ResponseWriter, r *http.Request) {
	switch {
	case a.shortPath != "" && constantTimeEqual(r.URL.Path, a.shortPath):
		w.Header().Set("Cache-Control", "no-store")
		http.Redirect(w, r, a.URL, http.StatusFound)
	case r.URL.Path != a.callbackPath:
		http.NotFound(w, r)
	case r.Method != http.MethodGet:
		w.Header().Set("Allow", http.MethodGet)
		http.Error(w, "only GET is served here", http.StatusMethodNotAllowed)
	default:
		a.serveCallback(w, r)
	}
}

func (a *Attempt) serveCallback(w http.ResponseWriter, r *http.Request) {
	got, err := a.readAnswer(token.ParseForm(r.URL.RawQuery))
	if errors.Is(err, errNoAnswer) {
		stillWaitingPage().Write(w, http.StatusBadRequest)
		return
	}
	if err != nil {
		a.queueNote("a callback was refused: " + err.Error())
		refusedAnswerPage(err).Write(w, http.StatusBadRequest)
		return
	}

	// Close waits for this lock, so the page is sent before the program can exit.
	a.browsers.RLock()
	defer a.browsers.RUnlock()
	a.queueAnswer(got)
	select {
	case <-a.done:
		a.page.Write(w, http.StatusOK)
	case <-r.Context().Done():
	}
}

// finish releases the waiting browsers, all to the same page.
func (a *Attempt) finish(result *Result, err error) {
	a.finishOnce.Do(func() {
		if err != nil {
			a.page = failurePage(result, err)
		} else {
			a.page = connectedPage(result)
		}
		close(a.done)
	})
}
