package sandbox

import (
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"planday-connect/internal/planday"
)

const readOnlyDetail = "The sandbox's sample data is read-only."

const faviconPath = "/favicon.ico"

// problemDetails is the body of a failed API call, after RFC 9457.
type problemDetails struct {
	Title  string `json:"title"`
	Status int    `json:"status"`
	Detail string `json:"detail,omitempty"`
}

// apiRequest is an authenticated call to a known operation.
type apiRequest struct {
	planday.Call
	route  route
	caller claims
}

func (s *Server) handleAPI(w *response, r *http.Request) {
	caller, reason := s.authenticate(w, r)
	if reason != "" {
		w.note = reason
		if r.URL.Path == faviconPath {
			w.note = "a browser asks for an icon, and there is none"
		}
		w.WriteHeader(http.StatusUnauthorized)
		return
	}

	defer noteMissingScheme(w, r)

	s.noticed.addGranted(caller.Scopes) // A reset may have cleared them.
	if reason := s.limitCall(w, caller.claims); reason != "" {
		writeBareProblem(w, http.StatusTooManyRequests, reason)
		return
	}
	s.noticeTokenUse(w, caller)

	call := planday.Call{Method: r.Method, Path: r.URL.Path, Query: r.URL.Query()}
	operation, ok := call.Operation()
	if !ok {
		s.refuseUnknownCall(w, call, caller.claims)
		return
	}
	s.serveOperation(w, apiRequest{Call: call, route: routeFor(operation), caller: caller.claims})
}

func (s *Server) serveOperation(w *response, req apiRequest) {
	if !req.route.allows(req.caller.Scopes) {
		lacking := planday.Difference(req.route.Scopes, req.caller.Scopes)
		writeBareProblem(w, http.StatusForbidden, "the access token lacks the scope "+strings.Join(lacking, " and "))
		return
	}
	s.noticed.addUsed(req.usedScopes())

	missing := req.route.MissingParams(req.Query)
	switch {
	case len(missing) > 0:
		writeProblem(w, http.StatusConflict, "The query lacks "+strings.Join(missing, ", ")+".")
	case req.route.isWrite():
		writeProblem(w, http.StatusConflict, readOnlyDetail)
	case req.route.refusesLimit(req.number("limit")):
		writeProblem(w, http.StatusBadRequest, fmt.Sprintf("limit must be at most %d.", req.route.MaxLimit))
	default:
		w.note = req.describeWithheldFields()
		writeResource(w, req)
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
	if call.Method != http.MethodGet {
		writeProblem(w, http.StatusConflict, readOnlyDetail)
		w.note = reason + ", and the sample data is read-only"
		return
	}
	writeBareProblem(w, http.StatusNotFound, reason)
}

// usedScopes returns the granted scopes that the call draws on.
func (r apiRequest) usedScopes() []string {
	scopes := r.route.PlannedScopes()
	if r.route.TakesSpecial {
		for _, field := range r.specialFields() {
			scopes = append(scopes, field.Scope)
		}
	}
	return planday.Intersection(scopes, r.caller.Scopes)
}

// describeWithheldFields names the special fields that were asked for and not granted.
func (r apiRequest) describeWithheldFields() string {
	asked, _ := planday.AskedSpecialFields(r.Query)
	var notes []string
	for _, field := range asked {
		if r.route.TakesSpecial && !slices.Contains(r.caller.Scopes, field.Scope) {
			notes = append(notes, field.Name+" is left out, for want of the scope "+field.Scope)
		}
	}
	return strings.Join(notes, "; ")
}

// number returns a query parameter, or 0 if it is missing or no number.
func (r apiRequest) number(name string) int {
	n, _ := strconv.Atoi(r.Query.Get(name))
	return n
}

// id returns the first number in the path, or 0, which is nobody's ID.
func (r apiRequest) id() int {
	for segment := range strings.SplitSeq(r.Path, "/") {
		if id, err := strconv.Atoi(segment); err == nil {
			return id
		}
	}
	return 0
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
