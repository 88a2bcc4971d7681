package apiclient

import (
	"context"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"time"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
)

// The forms of paging. The server fills in OFFSET, LIMIT, TOTAL and COUNT.
const (
	honestPaging  = `,"paging":{"offset":OFFSET,"limit":LIMIT,"total":TOTAL}`
	stringPaging  = `,"Paging":{"Offset":"OFFSET","Limit":"LIMIT","Total":"TOTAL"}`
	totalOnly     = `,"paging":{"total":TOTAL.0}`
	zeroTotal     = `,"paging":{"offset":0,"limit":0,"total":0}`
	wordTotal     = `,"paging":{"total":"many"}`
	pageTotal     = `,"paging":{"total":COUNT}`
	garbledPaging = `,"paging":"yes"`
	nullPaging    = `,"paging":null`
	noPaging      = ``
	bareArray     = `bare`
)

// listServer serves a list without a network.
type listServer struct {
	Rows          []string // An empty one is left out after slicing.
	Path          string
	MaxLimit      int // A higher one is refused.
	Header        http.Header
	Paging        string
	TotalError    int
	Caps          []int // The most rows to a page, for each request in turn and then round again.
	IgnoresOffset bool
	IgnoresLimit  bool
	Failures      map[int]string // By request, from 1: a status, "drop", "timeout", or a body.

	before   func(s *listServer) // Called ahead of each request.
	requests []string
}

func (s *listServer) RoundTrip(r *http.Request) (*http.Response, error) {
	s.requests = append(s.requests, r.URL.RawQuery)
	if s.before != nil {
		s.before(s)
	}

	w := httptest.NewRecorder()
	failure, fails := s.Failures[len(s.requests)]
	status, err := strconv.Atoi(failure)
	limit, _ := strconv.Atoi(r.FormValue("limit"))
	maps.Copy(w.Header(), s.Header)
	switch {
	case s.MaxLimit > 0 && limit > s.MaxLimit:
		w.WriteHeader(http.StatusBadRequest)
	case !fails:
		fmt.Fprint(w, s.page(r))
	case failure == "drop":
		return nil, io.ErrUnexpectedEOF
	case failure == "timeout":
		return nil, context.DeadlineExceeded
	case err == nil:
		w.WriteHeader(status)
	default:
		fmt.Fprint(w, failure)
	}
	return w.Result(), nil
}

func (s *listServer) page(r *http.Request) string {
	offset, _ := strconv.Atoi(r.FormValue("offset"))
	limit, _ := strconv.Atoi(r.FormValue("limit"))
	if s.IgnoresOffset {
		offset = 0
	}
	if s.IgnoresLimit {
		limit = len(s.Rows)
	}
	if len(s.Caps) > 0 {
		limit = min(limit, s.Caps[(len(s.requests)-1)%len(s.Caps)])
	}

	rows := visible(s.Rows[min(offset, len(s.Rows)):min(offset+limit, len(s.Rows))])
	data := "[" + strings.Join(rows, ", ") + "]"
	if s.Paging == bareArray {
		return data
	}
	paging := strings.NewReplacer(
		"OFFSET", strconv.Itoa(offset),
		"LIMIT", strconv.Itoa(limit),
		"TOTAL", strconv.Itoa(len(s.Rows)+s.TotalError),
		"COUNT", strconv.Itoa(len(rows)),
	).Replace(s.Paging)
	return `{"data":` + data + paging + "}"
}

func (s *listServer) api() Client {
	web := httpclient.New(nil)
	web.Transport = s
	return Client{
		Web:        web,
		BaseURL:    "http://127.0.0.1:1",
		Token:      oldThenNewToken,
		RetryPause: time.Nanosecond,
		MaxWait:    time.Minute,
		Notify:     func(Notice) {},
	}
}

func visible(rows []string) []string {
	shown := []string{}
	for _, row := range rows {
		if row != "" {
			shown = append(shown, row)
		}
	}
	return shown
}

func numberedRows(count int) []string {
	rows := make([]string, count)
	for i := range rows {
		rows[i] = fmt.Sprintf(`{"id":%d}`, i)
	}
	return rows
}

func rowsWithoutIDs(count int) []string {
	rows := make([]string, count)
	for i := range rows {
		rows[i] = fmt.Sprintf(`{"employeeId":%d}`, i)
	}
	return rows
}

// without leaves out the rows at the positions that hide picks.
func without(rows []string, hide func(i int) bool) []string {
	for i := range rows {
		if hide(i) {
			rows[i] = ""
		}
	}
	return rows
}

func kindOf(err error) diagnose.Kind {
	if err == nil {
		return ""
	}
	return diagnose.From(err).Kind
}
