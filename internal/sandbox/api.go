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

// problem is the body of a failed API call, after RFC 9457.
type problem struct {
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

func (s *Server) handleAPI(w http.ResponseWriter, r *http.Request) {
	caller, ok := s.authenticate(r)
	if !ok {
		w.WriteHeader(http.StatusUnauthorized)
		return
	}
	if !s.allowCall(w, caller.PortalID) {
		writeProblem(w, http.StatusTooManyRequests, "")
		return
	}

	call := planday.Call{Method: r.Method, Path: r.URL.Path, Query: r.URL.Query()}
	operation, ok := call.Operation()
	if !ok {
		refuseUnknownCall(w, call, caller)
		return
	}
	serveOperation(w, apiRequest{Call: call, route: routeFor(operation), caller: caller})
}

// authenticate returns the claims of the request's access token, if it is live and belongs to the app named.
func (s *Server) authenticate(r *http.Request) (claims, bool) {
	c, err := s.verify(strings.TrimPrefix(r.Header.Get("Authorization"), "Bearer "))
	if err != nil {
		return claims{}, false
	}

	isAccessToken := c.ClientID != "" // An id_token has no client_id.
	isLive := s.now().Unix() < c.Expires
	isSameApp := r.Header.Get("X-ClientId") == c.ClientID
	return c, isAccessToken && isLive && isSameApp
}

func serveOperation(w http.ResponseWriter, req apiRequest) {
	missing := req.route.MissingParams(req.Query)
	switch {
	case !req.route.allows(req.caller.Scopes):
		writeProblem(w, http.StatusForbidden, "")
	case len(missing) > 0:
		writeProblem(w, http.StatusConflict, "The query lacks "+strings.Join(missing, ", ")+".")
	case req.route.isWrite():
		writeProblem(w, http.StatusConflict, readOnlyDetail)
	case req.route.refusesLimit(req.number("limit")):
		writeProblem(w, http.StatusBadRequest, fmt.Sprintf("limit must be at most %d.", req.route.MaxLimit))
	default:
		writeResource(w, req)
	}
}

// refuseUnknownCall goes by the scope that the path suggests, since Planday may have such an operation.
func refuseUnknownCall(w http.ResponseWriter, call planday.Call, caller claims) {
	scope := planday.LikelyScope(call.Method, call.Path)
	switch {
	case scope != "" && !slices.Contains(caller.Scopes, scope):
		writeProblem(w, http.StatusForbidden, "")
	case scope != "" && call.Method != http.MethodGet:
		writeProblem(w, http.StatusConflict, readOnlyDetail)
	default:
		writeProblem(w, http.StatusNotFound, "")
	}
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

func writeProblem(w http.ResponseWriter, status int, detail string) {
	writeJSON(w, status, problem{Title: http.StatusText(status), Status: status, Detail: detail})
}
