package sandbox

import (
	"errors"
	"net/http"
	"slices"
	"strings"

	"planday-connect/internal/planday"
)

const faviconPath = "/favicon.ico"

// problemDetails is the body of a failed API call, after RFC 9457.
type problemDetails struct {
	Title  string `json:"title"`
	Status int    `json:"status"`
	Detail string `json:"detail,omitempty"`
}

func (s *Server) handleAPI(w *response, r *http.Request) {
	caller, reason := s.authenticate(w, r)
	if reason != "" {
		w.note = reason
		if r.URL.Path == faviconPath {
			w.note = "a browser asks for an icon, and there is none"
		}
		s.noticeExpiredToken(w, caller)
		w.WriteHeader(http.StatusUnauthorized)
		return
	}

	defer noteMissingScheme(w, r)

	s.noticed.addGranted(caller.Scopes) // A reset may have cleared them.
	if reason := s.limitCall(w, r, caller); reason != "" {
		writeBareProblem(w, http.StatusTooManyRequests, reason)
		return
	}
	s.noticeTokenUse(w, caller)

	call := planday.Call{Method: r.Method, Path: r.URL.Path, Query: apiQuery(r)}
	operation, ok := call.Operation()
	if !ok {
		s.refuseUnknownCall(w, call, caller.claims)
		return
	}
	s.serveOperation(w, r, operation, caller.claims)
}

func (s *Server) serveOperation(w *response, r *http.Request, known planday.Operation, caller claims) {
	operation := asServed(known)
	if !allows(operation, caller.Scopes) {
		lacking := planday.Difference(operation.Scopes, caller.Scopes)
		writeBareProblem(w, http.StatusForbidden, "the access token lacks the scope "+strings.Join(lacking, " and "))
		return
	}
	s.noticed.addUsed(planday.Intersection(operation.PlannedScopes(), caller.Scopes))

	missing := operation.MissingParams(apiQuery(r))
	_, isTooLong := errors.AsType[*http.MaxBytesError](w.formErr)
	switch {
	case len(missing) > 0:
		writeProblem(w, http.StatusConflict, "The query lacks "+strings.Join(missing, ", ")+", which this call needs.")
	case isTooLong:
		writeProblem(w, http.StatusRequestEntityTooLarge, "The sandbox's own limit is 1 MiB a body.")
	default:
		s.serveData(w, r, operation, caller)
		if tolerated := known.MissingParams(apiQuery(r)); len(tolerated) > 0 {
			w.addNote("the query lacks " + strings.Join(tolerated, ", ") + ", which Planday is reported to require")
		}
	}
}

// refuseUnknownCall goes by the scope that the path suggests, since Planday may have such an operation.
func (s *Server) refuseUnknownCall(w *response, call planday.Call, caller claims) {
	reason := "no such operation is known"
	if nearest, ok := call.Nearest(); ok {
		reason += " (the nearest is " + nearest.String() + ")"
	}

	scope := likelyScope(call.Method, call.Path)
	if scope == "" {
		writeBareProblem(w, http.StatusNotFound, reason)
		return
	}
	if !slices.Contains(caller.Scopes, scope) {
		reason += ", and the access token lacks the scope " + scope + ", which its path suggests"
		writeBareProblem(w, http.StatusForbidden, reason)
		return
	}

	s.noticed.addUsed([]string{scope})
	writeBareProblem(w, http.StatusNotFound, reason)
}

// writeProblem gives the same detail on the wire and in the log.
func writeProblem(w *response, status int, detail string) {
	w.note = detail
	writeJSON(w, status, problemDetails{Title: http.StatusText(status), Status: status, Detail: detail})
}

// writeBareProblem gives its reason only in the log.
func writeBareProblem(w *response, status int, reason string) {
	writeProblem(w, status, "")
	w.note = reason
}
