package sandbox

import (
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"

	"planday-connect/internal/planday"
)

// window counts one portal's calls in the current second and minute.
type window struct {
	second, minute     int64
	inSecond, inMinute int
}

// wait counts a call and returns the seconds it has to wait, or 0 if it is within the limits.
func (w *window) wait(now time.Time) int {
	if second := now.Unix(); second != w.second {
		w.second, w.inSecond = second, 0
	}
	if minute := now.Unix() / 60; minute != w.minute {
		w.minute, w.inMinute = minute, 0
	}
	w.inSecond++
	w.inMinute++
	switch {
	case w.inMinute > 750:
		return 60 - now.Second()
	case w.inSecond > 20:
		return 1
	}
	return 0
}

func problem(w http.ResponseWriter, status int, detail string) {
	writeJSON(w, status, struct {
		Title  string `json:"title"`
		Status int    `json:"status"`
		Detail string `json:"detail,omitempty"`
	}{http.StatusText(status), status, detail})
}

func (s *Server) api(w http.ResponseWriter, r *http.Request) {
	bearer, _ := strings.CutPrefix(r.Header.Get("Authorization"), "Bearer ")
	c, ok := s.readAccessToken(bearer)
	if !ok || r.Header.Get("X-ClientId") != c.ClientID {
		w.WriteHeader(http.StatusUnauthorized)
		return
	}
	if s.calls[c.PortalID] == nil {
		s.calls[c.PortalID] = &window{}
	}
	wait := s.calls[c.PortalID].wait(s.now())
	if s.apiCalls++; s.has(RateLimit) && s.apiCalls%2 == 1 {
		wait = 1
	}
	w.Header().Set("X-Ratelimit-Limit", "20, 20;w=1, 750;w=60")
	w.Header().Set("X-Ratelimit-Reset", strconv.Itoa(max(wait, 1)))

	path := strings.ToLower(strings.TrimSuffix(r.URL.Path, "/"))
	scope := planday.LikelyScope(r.Method, path)
	switch {
	case wait > 0:
		problem(w, http.StatusTooManyRequests, "")
	case scope != "" && !slices.Contains(c.Scopes, scope):
		problem(w, http.StatusForbidden, "")
	case scope != "" && r.Method != http.MethodGet:
		problem(w, http.StatusConflict, "The sandbox's sample data is read-only.")
	case path == planday.PortalPath && r.Method == http.MethodGet:
		writeJSON(w, http.StatusOK, map[string]portal{"data": pick(strconv.FormatInt(c.PortalID, 10))})
	case path == "/hr/v1.0/departments":
		writePage(w, r, departments())
	case path == "/hr/v1.0/employees":
		writePage(w, r, employees())
	case path == "/scheduling/v1.0/shifts":
		listShifts(w, r)
	case slices.ContainsFunc(planday.Probes, func(p planday.Probe) bool { return strings.EqualFold(strings.Split(p.Path, "?")[0], path) }):
		writePage(w, r, []department{})
	default:
		problem(w, http.StatusNotFound, "")
	}
}

func listShifts(w http.ResponseWriter, r *http.Request) {
	from, errFrom := time.Parse(time.DateOnly, r.Form.Get("from"))
	to, errTo := time.Parse(time.DateOnly, r.Form.Get("to"))
	if errFrom != nil || errTo != nil || to.After(from.AddDate(1, 0, 0)) {
		problem(w, http.StatusConflict, "from and to must be dates (YYYY-MM-DD) at most a year apart.")
		return
	}
	writePage(w, r, shifts(from, to))
}

func writePage[T any](w http.ResponseWriter, r *http.Request, all []T) {
	type paging struct {
		Offset int `json:"offset"`
		Limit  int `json:"limit"`
		Total  int `json:"total"`
	}
	limit, err := strconv.Atoi(r.Form.Get("limit"))
	if err != nil || limit < 1 || limit > 50 {
		limit = 50
	}
	offset, _ := strconv.Atoi(r.Form.Get("offset"))
	offset = min(max(offset, 0), len(all))
	writeJSON(w, http.StatusOK, struct {
		Data   []T    `json:"data"`
		Paging paging `json:"paging"`
	}{all[offset:min(offset+limit, len(all))], paging{offset, limit, len(all)}})
}
