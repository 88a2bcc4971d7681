package sandbox

import (
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"

	"planday-connect/internal/planday"
)

const maxPageSize = 50

// problem is the body of a failed API call, after RFC 9457.
type problem struct {
	Title  string `json:"title"`
	Status int    `json:"status"`
	Detail string `json:"detail,omitempty"`
}

type listPage[T any] struct {
	Data   []T    `json:"data"`
	Paging paging `json:"paging"`
}

type paging struct {
	Offset int `json:"offset"`
	Limit  int `json:"limit"`
	Total  int `json:"total"`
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

	path := strings.ToLower(strings.TrimSuffix(r.URL.Path, "/"))
	scope := planday.LikelyScope(r.Method, path)
	switch {
	case scope != "" && !slices.Contains(caller.Scopes, scope):
		writeProblem(w, http.StatusForbidden, "")
	case scope != "" && r.Method != http.MethodGet:
		writeProblem(w, http.StatusConflict, "The sandbox's sample data is read-only.")
	default:
		writeResource(w, r, path, caller.PortalID)
	}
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

func writeResource(w http.ResponseWriter, r *http.Request, path string, portalID int64) {
	switch {
	case path == planday.PortalPath && r.Method == http.MethodGet:
		info := portalOrDefault(strconv.FormatInt(portalID, 10))
		writeJSON(w, http.StatusOK, map[string]portal{"data": info})
	case path == "/hr/v1.0/departments":
		writePage(w, r, departments)
	case path == "/hr/v1.0/employees":
		writePage(w, r, employees())
	case path == "/scheduling/v1.0/shifts":
		writeShifts(w, r)
	case isProbePath(path):
		writePage(w, r, []struct{}{})
	default:
		writeProblem(w, http.StatusNotFound, "")
	}
}

func isProbePath(path string) bool {
	for _, probe := range planday.Probes {
		probePath, _, _ := strings.Cut(probe.Path, "?")
		if strings.EqualFold(probePath, path) {
			return true
		}
	}
	return false
}

func writeShifts(w http.ResponseWriter, r *http.Request) {
	from, fromErr := time.Parse(time.DateOnly, r.Form.Get("from"))
	to, toErr := time.Parse(time.DateOnly, r.Form.Get("to"))
	if fromErr != nil || toErr != nil || to.After(from.AddDate(1, 0, 0)) {
		writeProblem(w, http.StatusConflict, "from and to must be dates (YYYY-MM-DD) at most a year apart.")
		return
	}
	writePage(w, r, shifts(from, to))
}

// writePage answers with the part of a list that the request's offset and limit select.
func writePage[T any](w http.ResponseWriter, r *http.Request, list []T) {
	limit, err := strconv.Atoi(r.Form.Get("limit"))
	if err != nil || limit < 1 || limit > maxPageSize {
		limit = maxPageSize
	}
	offset, _ := strconv.Atoi(r.Form.Get("offset")) // From the start unless a number is given.
	offset = min(max(offset, 0), len(list))
	end := min(offset+limit, len(list))

	writeJSON(w, http.StatusOK, listPage[T]{
		Data:   list[offset:end],
		Paging: paging{Offset: offset, Limit: limit, Total: len(list)},
	})
}

func writeProblem(w http.ResponseWriter, status int, detail string) {
	writeJSON(w, status, problem{Title: http.StatusText(status), Status: status, Detail: detail})
}
