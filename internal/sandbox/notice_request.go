package sandbox

import (
	"net/http"
	"net/url"
	"path"
	"strings"

	"planday-connect/internal/identityserver"
	"planday-connect/internal/planday"
)

// endpointsByName gives the endpoint that a path is meant to be, by the last segment that other servers use.
var endpointsByName = map[string]string{
	"authorize":    planday.AuthorizePath,
	"token":        planday.TokenPath,
	"access_token": planday.TokenPath,
	"revoke":       planday.RevokePath,
	"revocation":   planday.RevokePath,
}

// noticeRequest looks for the mistakes that a request shows by itself, whatever answers it.
// If it has come to the wrong endpoint, the result says so.
func (s *Server) noticeRequest(w *response, r *http.Request) (misdirected string) {
	endpoint := intendedEndpoint(r)
	if endpoint == "" {
		return ""
	}
	s.noticeSecret(w, r)
	if r.URL.Path == endpoint {
		return ""
	}

	s.noticed.add(w, wrongEndpoint, describeRequest(r)+" is the wrong endpoint; send that request to "+endpoint)
	return "the request belongs at " + endpoint
}

// noticeAuthorizeRequest looks for what an authorize request lacks, whether or not it will be refused.
func (s *Server) noticeAuthorizeRequest(w *response, params url.Values) {
	if len(params) == 0 {
		return // Someone is only trying the address.
	}
	if params.Get("client_id") == "" {
		s.noticed.add(w, missingClientID, "an authorize request had no client_id; send the App ID in it")
	}
	// PKCE stops a forged callback as well as a state does (RFC 9700, section 2.1).
	hasPKCE := params.Get("code_challenge") != "" && params.Get("code_challenge_method") == "S256"
	if params.Get("state") == "" && !hasPKCE {
		s.noticed.add(w, noState,
			"an authorize request had no state; send a random one, and check it in the callback to stop forgeries")
	}
}

func (s *Server) noticeSecret(w *response, r *http.Request) {
	for _, mistake := range identityserver.CheckSecret(readRequest(r)) {
		s.noticed.add(w, clientSecret, mistake.Reason+"; "+mistake.Next)
	}
}

// intendedEndpoint returns the OAuth endpoint that a request is meant for, or "" if it is not meant for one.
func intendedEndpoint(r *http.Request) string {
	hasBearer := strings.HasPrefix(r.Header.Get("Authorization"), "Bearer ")
	isAuthorize := r.Form.Has("response_type") && r.Form.Has("client_id")
	isRevocation := r.PostForm.Has("token") && r.PostForm.Has("client_id")

	switch {
	case isRevocation && r.URL.Path == planday.RevokePath:
		return planday.RevokePath // Whatever else it carries.
	case isAuthorize && r.URL.Path == planday.AuthorizePath:
		return planday.AuthorizePath
	case r.Form.Has("grant_type"):
		return planday.TokenPath
	case isAuthorize:
		return planday.AuthorizePath
	case isRevocation:
		return planday.RevokePath
	case hasBearer:
		return "" // The API may have a path of any name.
	default:
		return endpointsByName[strings.ToLower(path.Base(r.URL.Path))]
	}
}
