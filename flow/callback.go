package flow

import (
	"errors"
	"net/http"

	"planday-connect/internal/ordered"
)

// serve answers every request to the listener. Only one that carries this
// attempt's state has any effect on it.
func (a *Attempt) serve(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Cache-Control", "no-store")
	switch {
	case a.shortPath != "" && constantTimeEqual(r.URL.Path, a.shortPath) && a.progress.isWaiting():
		http.Redirect(w, r, a.URL, http.StatusFound)
	case isSpeculative(r):
		// A browser throws a failed prefetch away, and asks again when the address is really opened.
		http.Error(w, "this address is only served when it is opened", http.StatusServiceUnavailable)
	case r.URL.Path != a.callbackPath:
		a.refuse(w, r, http.StatusNotFound, a.wrongPath(r))
	case r.Method != http.MethodGet:
		w.Header().Set("Allow", http.MethodGet)
		a.refuse(w, r, http.StatusMethodNotAllowed, wrongMethod(r))
	default:
		a.serveCallback(w, r)
	}
}

// isSpeculative reports whether nobody would see the reply: the request is a prefetch, a prerender or a preview.
func isSpeculative(r *http.Request) bool {
	for _, name := range []string{"Sec-Purpose", "Purpose", "X-Purpose", "X-Moz"} {
		if r.Header.Get(name) != "" {
			return true
		}
	}
	return r.Method == http.MethodHead
}

// refuse tells the browser and the terminal why a request was of no use.
func (a *Attempt) refuse(w http.ResponseWriter, r *http.Request, status int, s stray) {
	if !a.progress.isWaiting() {
		notWaitingPage().Write(w, status)
		return
	}
	if !isBackgroundRequest(r) {
		a.noteStray(s)
	}
	stillWaitingPage(s.note).Write(w, status)
}

func (a *Attempt) serveCallback(w http.ResponseWriter, r *http.Request) {
	got, err := a.readAnswer(ordered.ParseForm(r.URL.RawQuery))
	if err != nil && !a.progress.isWaiting() {
		notWaitingPage().Write(w, http.StatusBadRequest)
		return
	}
	if errors.Is(err, errNoAnswer) {
		a.refuse(w, r, http.StatusBadRequest, emptyCallback)
		return
	}
	if err != nil {
		a.noteStray(refusedCallback(err))
		refusedAnswerPage(err).Write(w, http.StatusBadRequest)
		return
	}

	// Close waits for this lock, so the page is sent before the program can exit.
	a.browsers.RLock()
	defer a.browsers.RUnlock()
	if a.progress.isWaiting() {
		a.queueAnswer(got)
	}
	if page, err := a.awaitPage(r.Context(), got); err == nil { // Otherwise the browser has gone.
		page.Write(w, http.StatusOK)
	}
}
