package sandbox

import (
	"net/http"
	"slices"
	"strings"

	"planday-connect/internal/planday"
)

// navigatedPaths are visited by a browser, and never fetched by a script.
var navigatedPaths = []string{
	planday.AuthorizePath, endSessionPath, loginPath, consentPath, errorPath, strings.ToLower(logoutPath),
}

// allowOtherOrigins lets a page on any origin read the reply, and reports whether it has answered a preflight.
// Cookies are not allowed, and no endpoint that is opened here reads one.
func allowOtherOrigins(w *response, r *http.Request) (answered bool) {
	if r.Header.Get("Origin") == "" || slices.Contains(navigatedPaths, strings.ToLower(r.URL.Path)) {
		return false
	}

	header := w.Header()
	header.Set("Access-Control-Allow-Origin", "*")
	method := r.Header.Get("Access-Control-Request-Method")
	if r.Method != http.MethodOptions || method == "" {
		header.Set("Access-Control-Expose-Headers", "*")
		return false
	}

	header.Set("Access-Control-Allow-Methods", method)
	// A wildcard would not cover Authorization.
	header.Set("Access-Control-Allow-Headers", r.Header.Get("Access-Control-Request-Headers"))
	w.note = "a web page may make this call; at Planday, that depends on its settings"
	w.WriteHeader(http.StatusNoContent)
	return true
}
