package sandbox

import (
	"net/http"
	"slices"
	"strings"

	"planday-connect/internal/identityserver"
	"planday-connect/internal/planday"
)

// The endpoints that Planday advertises and this program never calls.
const (
	userInfoPath   = "/connect/userinfo"
	endSessionPath = "/connect/endsession"
)

// The pages that a browser passes through.
const (
	loginPath   = "/login"
	consentPath = "/consent"
	errorPath   = "/home/error"
	logoutPath  = "/Account/Logout"
)

// identityRoutes returns what the identity server answers, by its path in lower case.
func (s *Server) identityRoutes() map[string]handler {
	return map[string]handler{
		"/":                         only(s.handleHome, http.MethodGet, http.MethodHead),
		planday.DiscoveryPath:       only(s.handleDiscovery, http.MethodGet, http.MethodHead),
		planday.KeysPath:            only(s.handleKeys, http.MethodGet, http.MethodHead),
		planday.AuthorizePath:       s.handleAuthorize,
		planday.TokenPath:           s.behindFirewall(s.handleToken),
		planday.RevokePath:          s.behindFirewall(s.handleRevoke),
		userInfoPath:                only(s.handleUserInfo, http.MethodGet, http.MethodPost),
		endSessionPath:              only(handleEndSession, http.MethodGet, http.MethodPost),
		loginPath:                   s.forSignIn(handleLogin),
		consentPath:                 s.forSignIn(s.handleConsent),
		errorPath:                   handleErrorPage,
		strings.ToLower(logoutPath): handleLogout,
	}
}

// only answers any other method with an empty 405.
func only(next handler, methods ...string) handler {
	return func(w *response, r *http.Request) {
		if slices.Contains(methods, r.Method) {
			next(w, r)
			return
		}
		w.Header().Set("Allow", strings.Join(methods, ", "))
		w.note = "the method must be " + strings.Join(methods, " or ")
		w.WriteHeader(http.StatusMethodNotAllowed)
	}
}

// route returns what answers a request, and the request as that should see it.
func (s *Server) route(r *http.Request) (handler, *http.Request) {
	path := strings.ToLower(r.URL.Path)
	if h, ok := s.routes[path]; ok {
		return h, inLowerCase(r)
	}
	section, _, _ := strings.Cut(strings.TrimLeft(path, "/"), "/")
	if section == "connect" || section == ".well-known" || intendedEndpoint(r) != "" {
		return handleNoEndpoint, r
	}
	return s.handleAPI, r
}

// inLowerCase returns a request as IdentityServer reads it, to which the letter case of paths and names is nothing.
func inLowerCase(r *http.Request) *http.Request {
	read := r.Clone(r.Context())
	read.URL.Path = strings.ToLower(r.URL.Path)
	read.Form = identityserver.ReadParams(r.Form)
	read.PostForm = identityserver.ReadParams(r.PostForm)
	return read
}

func handleNoEndpoint(w *response, _ *http.Request) {
	w.note = "the sandbox has no such endpoint; " + planday.DiscoveryPath + " lists those that it has"
	w.WriteHeader(http.StatusNotFound)
}
