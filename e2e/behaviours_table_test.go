//go:build e2e && linux

package e2e

import (
	"cmp"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"time"

	"planday-connect/internal/planday"
)

// behaviours are the ways in which a server may act, and what `api` and every client must make of each.
// A row with no call lists employeesPath. Every sandbox replaces the refresh token at each refresh.
var behaviours = []behaviour{
	{name: "three pages", reply: list{rows: 120}.serve, want: outcome{rows: 120}},
	{name: "an empty list", reply: list{}.serve, want: outcome{}},
	{name: "a full last page", reply: list{rows: 100}.serve, want: outcome{rows: 100}},
	{name: "a stale total", reply: list{rows: 120, total: "100"}.serve, want: outcome{rows: 120}},
	{name: "a total of zero", reply: list{rows: 120, total: "0"}.serve, want: outcome{rows: 120}},
	{name: "a total as text", reply: list{rows: 100, total: `"220"`}.serve, want: outcome{ends: failed}},
	{name: "a total that counts its page", reply: list{rows: 120, total: ownCount}.serve, want: outcome{rows: 120}},
	{name: "no total", reply: list{rows: 120, total: "null"}.serve, want: outcome{rows: 120}},
	{name: "a paged bare array", reply: list{rows: 120, isBare: true}.serve, want: outcome{rows: 120}},
	{name: "a total far too high", reply: list{rows: 120, total: "500"}.serve, want: outcome{ends: failed}},
	{
		name: "a total a little too high", reply: list{rows: 120, total: "122"}.serve, want: outcome{ends: failed},
		api: &difference{outcome{rows: 120}, "A total that is a little too high"},
	},
	{name: "an offset", query: "?offset=100", reply: list{rows: 120}.serve, want: outcome{first: 100, rows: 20}},
	{
		name: "an offset and a limit, in capitals", query: "?Offset=30&LIMIT=40",
		reply: list{rows: 120, total: ownCount}.serve, want: outcome{first: 30, rows: 90},
	},
	{name: "an offset past the end", query: "?offset=200", reply: list{rows: 120}.serve, want: outcome{}},
	{
		name: "pages smaller than the limit", query: "?limit=100",
		reply: list{rows: 120, total: ownCount, longestPage: 50}.serve, want: outcome{rows: 120},
	},
	{name: "400 past the end", reply: list{rows: 100, pastEnd: http.StatusBadRequest}.serve, want: outcome{rows: 100}},
	{name: "204 past the end", reply: list{rows: 120, pastEnd: http.StatusNoContent}.serve, want: outcome{rows: 120}},
	{name: "204 for an empty list", reply: list{pastEnd: http.StatusNoContent}.serve, want: outcome{}},
	{
		name:  "204 before the end",
		reply: then(list{rows: 120}.serve, answer(http.StatusNoContent, "")), want: outcome{ends: failed},
	},
	{name: "no pages", reply: list{rows: 70, total: "null", ignores: "offset limit"}.serve, want: outcome{rows: 70}},
	{
		name:  "no pages, and as many rows as a page",
		reply: list{rows: 50, isBare: true, ignores: "offset limit"}.serve, want: outcome{rows: 50},
	},
	{name: "an ignored offset", reply: list{rows: 120, ignores: "offset"}.serve, want: outcome{ends: failed}},
	{
		name:  "an ignored offset, and no total",
		reply: list{rows: 120, total: "null", ignores: "offset"}.serve, want: outcome{ends: failed},
	},
	{
		name:  "an ignored offset, in a bare array",
		reply: list{rows: 120, isBare: true, ignores: "offset"}.serve, want: outcome{ends: failed},
	},
	{
		name:  "an ignored offset, and a total that counts its page",
		reply: list{rows: 120, total: ownCount, ignores: "offset"}.serve, want: outcome{ends: failed},
	},
	{
		name: "an offset into a list with no pages", query: "?offset=10",
		reply: list{rows: 20, ignores: "offset limit"}.serve, want: outcome{ends: failed},
	},
	{
		name:  "an empty page before the end",
		reply: list{rows: 120, total: "null", emptyAt: 50}.serve, want: outcome{ends: failed},
	},
	{
		name:  "a row removed between pages",
		reply: then(list{rows: 120}.serve, list{rows: 119, shift: 1}.serve), want: outcome{ends: failed},
	},
	{
		name:  "a row added between pages, and no total",
		reply: then(list{rows: 120, total: "null"}.serve, list{rows: 121, total: "null", shift: -1}.serve),
		want:  outcome{ends: failed},
	},
	{name: "200 with no body for a list", reply: answer(http.StatusOK, ""), want: outcome{ends: outage}},
	{name: "a web page for a list", reply: answer(http.StatusOK, "<html>"), want: outcome{ends: outage}},
	{
		name: "an object for a list", reply: answer(http.StatusOK, `{"data":{"id":0}}`), want: outcome{ends: failed},
		api: &difference{outcome{rows: 1}, "A reply that is not a list"},
	},

	{name: "401 once, so a second refresh", call: read, reply: atFirst(1, unauthorized), want: outcome{tries: 2}},
	{name: "401 once for a write", call: write, reply: atFirst(1, unauthorized), want: outcome{tries: 2}},
	{name: "401 always", call: read, reply: unauthorized, want: outcome{ends: reconnect, tries: 2}},
	{name: "403", call: read, reply: answer(http.StatusForbidden, "{}"), want: outcome{ends: failed, tries: 1}},
	{
		name: "a refused refresh", call: read, path: planday.TokenPath,
		reply: answer(http.StatusBadRequest, `{"error":"invalid_grant"}`), want: outcome{ends: reconnect, tries: 1},
	},

	{name: "429 twice for a write", call: write, reply: atFirst(2, tooManyRequests("0")), want: outcome{tries: 3}},
	{
		name: "429 twice for a refresh", call: read, path: planday.TokenPath,
		reply: atFirst(2, tooManyRequests("0")), want: outcome{tries: 3},
	},
	{name: "429 for ages", call: read, reply: tooManyRequests("1e30"), want: outcome{ends: outage, tries: 1}},
	{name: "429 until tomorrow", call: read, reply: retryTomorrow, want: outcome{ends: outage, tries: 1}},
	{
		name: "429 always", call: read, reply: tooManyRequests("0"), want: outcome{ends: outage, tries: 5},
		api: &difference{outcome{ends: outage, tries: 6}, "429 again and again"},
	},

	{name: "a dropped write", call: write, reply: dropAfterwards, want: outcome{ends: unknown, tries: 1}},
	{name: "504 for a write", call: write, reply: gatewayTimeout, want: outcome{ends: unknown, tries: 1}},
	{
		name: "504 once for a read", call: read, reply: atFirst(1, gatewayTimeout),
		want: outcome{ends: outage, tries: 1}, api: &difference{outcome{tries: 2}, "A read gets 502, 503 or 504"},
	},

	{name: "a redirect", call: read, reply: redirect(http.StatusFound), want: outcome{ends: failed, tries: 1}},
	{
		name: "a redirect for a write", call: write,
		reply: redirect(http.StatusTemporaryRedirect), want: outcome{ends: failed, tries: 1},
	},
	{
		name: "a redirect for a refresh", call: read, path: planday.TokenPath,
		reply: redirect(http.StatusTemporaryRedirect), want: outcome{ends: failed, tries: 1},
	},
}

// reply answers a try, counted from 1, in the sandbox's place. It may pass the request on to the sandbox.
type reply func(try int, w http.ResponseWriter, r *http.Request, sandbox http.Handler)

var (
	unauthorized   = answer(http.StatusUnauthorized, "")
	gatewayTimeout = answer(http.StatusGatewayTimeout, "<html>")
	retryTomorrow  = withHeader(http.StatusTooManyRequests, "Retry-After",
		time.Now().AddDate(0, 0, 1).UTC().Format(http.TimeFormat))
)

func passOn(_ int, w http.ResponseWriter, r *http.Request, sandbox http.Handler) {
	sandbox.ServeHTTP(w, r)
}

// dropAfterwards carries a request out, and drops the connection in place of the answer.
func dropAfterwards(_ int, _ http.ResponseWriter, r *http.Request, sandbox http.Handler) {
	sandbox.ServeHTTP(httptest.NewRecorder(), r)
	panic(http.ErrAbortHandler)
}

func answer(status int, body string) reply {
	return func(_ int, w http.ResponseWriter, _ *http.Request, _ http.Handler) {
		w.WriteHeader(status)
		fmt.Fprint(w, body)
	}
}

func withHeader(status int, name, value string) reply {
	return func(_ int, w http.ResponseWriter, r *http.Request, _ http.Handler) {
		answerWith(status, name, value)(w, r, nil)
	}
}

func tooManyRequests(reset string) reply {
	return withHeader(http.StatusTooManyRequests, "X-Ratelimit-Reset", reset)
}

// redirect leads back to the same address, so following it shows as one more try.
func redirect(status int) reply { return withHeader(status, "Location", "?again") }

func atFirst(tries int, first reply) reply { return switchAfter(tries, first, passOn) }

func then(first, rest reply) reply { return switchAfter(1, first, rest) }

func switchAfter(tries int, first, rest reply) reply {
	return func(try int, w http.ResponseWriter, r *http.Request, sandbox http.Handler) {
		if try <= tries {
			first(try, w, r, sandbox)
		} else {
			rest(try, w, r, sandbox)
		}
	}
}

const ownCount = "the page's own count"

// list serves rows whose ids are their offsets.
type list struct {
	rows        int
	shift       int    // Is added to each id.
	total       string // As JSON, or ownCount. The default is the true one.
	isBare      bool
	ignores     string // Names of parameters.
	longestPage int
	emptyAt     int
	pastEnd     int // The status for an offset with no rows. The default is an empty page.
}

func (l list) serve(_ int, w http.ResponseWriter, r *http.Request, _ http.Handler) {
	parameter := func(name string, ifIgnored int) int {
		number, err := strconv.Atoi(r.FormValue(name))
		if err != nil || strings.Contains(l.ignores, name) {
			return ifIgnored
		}
		return number
	}
	offset := parameter("offset", 0)
	count := min(parameter("limit", l.rows), cmp.Or(l.longestPage, l.rows), l.rows-offset)
	if count <= 0 && l.pastEnd != 0 {
		w.WriteHeader(l.pastEnd)
		return
	}
	if offset > 0 && offset == l.emptyAt {
		count = 0
	}

	var rows []string
	for i := range count {
		rows = append(rows, fmt.Sprintf(`{"id":%d}`, offset+i+l.shift))
	}
	total := cmp.Or(l.total, strconv.Itoa(l.rows))
	if total == ownCount {
		total = strconv.Itoa(len(rows))
	}
	if l.isBare {
		fmt.Fprintf(w, "[%s]", strings.Join(rows, ","))
	} else {
		fmt.Fprintf(w, `{"data":[%s],"paging":{"total":%s}}`, strings.Join(rows, ","), total)
	}
}
