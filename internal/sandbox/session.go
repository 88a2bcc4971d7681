package sandbox

import (
	"net/http"

	"planday-connect/internal/htmlpage"
)

// sessionCookie marks a browser that has signed in. It only decides which error prompt=none gets.
const sessionCookie = "sandbox_session"

func newSessionCookie() *http.Cookie {
	return &http.Cookie{
		Name:     sessionCookie,
		Value:    "1",
		Path:     "/connect", // This keeps it from a callback on another port of the same host.
		HttpOnly: true,
		SameSite: http.SameSiteLaxMode,
	}
}

// newAnsweredCookie is never read. Chromium shows the old consent form on Back, in spite of no-store, unless one of
// that page's cookies has changed.
func newAnsweredCookie(requestID string) *http.Cookie {
	return &http.Cookie{
		Name:     "sandbox_answered",
		Value:    requestID,
		Path:     consentPath,
		HttpOnly: true,
		SameSite: http.SameSiteLaxMode,
	}
}

// silentSignInError is the answer to prompt=none, which never gets a code, since no consent is remembered.
func silentSignInError(r *http.Request) (code, reason string) {
	if _, err := r.Cookie(sessionCookie); err != nil {
		return "login_required", "prompt is none, and nobody is signed in"
	}
	return "consent_required", "prompt is none, and consent is asked for every time"
}

func handleEndSession(w *response, r *http.Request) {
	w.note = "signs the browser out, and revokes no token"
	if r.Form.Get("post_logout_redirect_uri") != "" {
		w.addNote("post_logout_redirect_uri is ignored, since an app has none registered")
	}
	http.Redirect(w, r, logoutPath, http.StatusFound)
}

func handleLogout(w *response, _ *http.Request) {
	cookie := newSessionCookie()
	cookie.MaxAge = -1
	http.SetCookie(w, cookie)

	page := htmlpage.Page{
		Sandbox: true,
		Title:   "You are signed out",
		Lead:    "The app's tokens still work. To disconnect, it must revoke its refresh token.",
	}
	page.Write(w, http.StatusOK)
}
