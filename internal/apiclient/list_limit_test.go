package apiclient

import (
	"fmt"
	"net/http"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"planday-connect/internal/diagnose"
)

const shiftList = "Scheduling/v1/shifts"

func failingFirst(failures ...string) listServer {
	s := listServer{Paging: honestPaging, Failures: map[int]string{}}
	for i, failure := range failures {
		s.Failures[i+1] = failure
	}
	return s
}

func TestShiftsComeInTheFewestRequests(t *testing.T) {
	tests := []struct {
		name         string
		rows         int
		server       listServer
		wantRequests int
		wantLast     string
	}{
		{"whole pages", 20_000, listServer{Paging: honestPaging}, 4, "limit=5000&offset=15000"},
		{"a few", 30, listServer{Paging: honestPaging}, 1, "limit=5000&offset=0"},
		{"a count that stops", 10_020, listServer{Paging: totalOnly, TotalError: -20}, 6, "limit=5000&offset=20020"},
		{"refused once", 1200, listServer{Paging: totalOnly, MaxLimit: 1000}, 4, "limit=1000&offset=1200"},
		{"refused twice", 70, listServer{Paging: totalOnly, MaxLimit: 50}, 4, "limit=50&offset=50"},
		{"capped at 1000", 2010, listServer{Caps: []int{1000}}, 3, "limit=5000&offset=2000"},
		{"capped at 50", 120, listServer{Caps: []int{50}}, 3, "limit=5000&offset=100"},
		{"capped at 128", 300, listServer{Paging: bareArray, Caps: []int{128}}, 4, "limit=5000&offset=256"},
		{"400 past the end", 70, listServer{Failures: map[int]string{2: "400"}}, 2, "limit=5000&offset=70"},
		{"a few, with no paging", 49, listServer{}, 1, "limit=5000&offset=0"},
		{"not paged", 70, listServer{IgnoresOffset: true}, 3, "limit=5000&offset=100000070"},
		{"too much for the server", 70, failingFirst("500"), 2, "limit=1000&offset=0"},
		{"too slow for the gateway", 70, failingFirst("504", "504", "504", "504"), 5, "limit=1000&offset=0"},
		{"too slow", 70, failingFirst("timeout"), 2, "limit=1000&offset=0"},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			s := &test.server
			s.Path = shiftList
			s.Rows = numberedRows(test.rows)

			got, err := readList(t.Context(), t, s, "")
			require.NoError(t, err)
			assert.Equal(t, s.Rows, got)
			require.Len(t, s.requests, test.wantRequests)
			assert.Equal(t, test.wantLast, s.requests[len(s.requests)-1])
		})
	}
}

func TestAnOutageIsNotBlamedOnTheLimit(t *testing.T) {
	s := failingFirst("503", "503", "503", "503")
	s.Path = shiftList
	_, err := readList(t.Context(), t, &s, "")
	assert.Equal(t, diagnose.ServerError, kindOf(err))
}

func TestAListThatIsNewAtEachRequestEnds(t *testing.T) {
	tests := []struct {
		rows, wantRequests int
		wantKind           diagnose.Kind
	}{
		{3, 1, ""},
		{73, 3, ""},
		{50, pagesOnTrust + 1, diagnose.OffsetIgnored},
	}
	for _, test := range tests {
		s := &listServer{Path: shiftList, IgnoresOffset: true, Failures: map[int]string{30: "403"}}
		s.before = func(s *listServer) {
			s.Rows = numberedRows(len(s.requests) * test.rows)[(len(s.requests)-1)*test.rows:]
		}

		got, err := readList(t.Context(), t, s, "")
		require.Equal(t, test.wantKind, kindOf(err), test.rows)
		assert.Len(t, s.requests, test.wantRequests)
		if err == nil {
			assert.Equal(t, numberedRows(test.rows), got)
		}
	}
}

func TestALimitThatIsGivenIsKept(t *testing.T) {
	s := &listServer{Path: shiftList, Rows: numberedRows(70), MaxLimit: 50}
	_, err := readList(t.Context(), t, s, "limit=5000")
	assert.Equal(t, diagnose.APIRejected, kindOf(err))
	assert.Len(t, s.requests, 1)
}

func TestACappedListThatIgnoresItsOffsetIsIncomplete(t *testing.T) {
	s := &listServer{Path: shiftList, Rows: numberedRows(1200), Caps: []int{1000}, IgnoresOffset: true}
	_, err := readList(t.Context(), t, s, "")
	require.Equal(t, diagnose.OffsetIgnored, kindOf(err))
	assert.Equal(t, 1000, diagnose.From(err).Incomplete.Offset)
}

func TestACappedListThatStopsShortOfItsTotalIsIncomplete(t *testing.T) {
	s := &listServer{Path: shiftList, Rows: numberedRows(200), Caps: []int{50}, Paging: totalOnly, TotalError: 99}
	_, err := readList(t.Context(), t, s, "")
	assert.Equal(t, diagnose.ListEndsEarly, kindOf(err))
}

func TestAPageThatSeemsCappedMayBeThinned(t *testing.T) {
	rows := without(numberedRows(112), func(i int) bool { return i > 0 && i < 111 })
	s := &listServer{Path: shiftList, Rows: rows, Caps: []int{111}, Paging: honestPaging}
	s.Failures = map[int]string{4: "403"}

	got, err := readList(t.Context(), t, s, "")
	require.Error(t, err)
	assert.Equal(t, visible(rows[:diagnose.From(err).Incomplete.Offset]), got)
}

func TestALargeLimitLosesNoRowToACapOrARefusal(t *testing.T) {
	for range 5 {
		rapid.Check(t, func(rt *rapid.T) {
			s := drawServer(rt, 120)
			s.Path = shiftList
			s.MaxLimit = rapid.SampledFrom([]int{0, 0, 1000, 50}).Draw(rt, "largest limit")
			if len(s.Caps) == 0 && s.Paging != pageTotal && s.MaxLimit != 50 {
				lowest := 5
				if slices.Contains([]string{nullPaging, noPaging, bareArray}, s.Paging) {
					lowest = defaultPageSize // A shorter page is taken for the last.
				}
				s.Caps = []int{rapid.IntRange(lowest, 200).Draw(rt, "silent cap")}
			}
			s.Failures = map[int]string{rapid.IntRange(1, 20).Draw(rt, "failing request"): "403"}

			got, err := readList(t.Context(), rt, s, "")
			end := len(s.Rows)
			if err != nil {
				end = min(diagnose.From(err).Incomplete.Offset, end)
			}
			require.Equal(rt, visible(s.Rows[:end]), got, "error: %v", err)
		})
	}
}

func TestPagingKeepsToTheLowerOfTheKnownAndTheStatedLimits(t *testing.T) {
	stating := func(limits string) http.Header { return http.Header{"X-Ratelimit-Limit": {limits}} }
	usedUp := func(reset string) http.Header {
		return http.Header{"X-Ratelimit-Remaining": {"0"}, "X-Ratelimit-Reset": {reset}}
	}
	tests := []struct {
		header http.Header
		window time.Duration
		want   int
	}{
		{nil, time.Second, 9},
		{stating("100, 20;w=1, 750;w=60"), time.Second, 9},
		{stating("100, 3;w=1, 750;w=60"), time.Second, 3},
		{stating("20;w=1, 25; w=60"), time.Minute, 25},
		{stating("0;w=1, x;w=1, 1;w=-1, 1;w=, 1;w=9999"), time.Second, 9},
		{usedUp("3"), 3 * time.Second, 1},
		{usedUp("3600"), time.Second, 9},
	}
	for _, test := range tests {
		t.Run(fmt.Sprint(test.header), func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				var arrivals []time.Time
				s := &listServer{Rows: numberedRows(60), Paging: honestPaging, Header: test.header}
				s.before = func(*listServer) { arrivals = append(arrivals, time.Now()) }
				api := s.api()
				api.Limiter = NewPortalLimiter(api.Notify)

				start := time.Now()
				require.NoError(t, api.Pages(t.Context(), "list?limit=1", func(Page) error { return nil }))
				assert.Equal(t, start, arrivals[0])
				assert.Equal(t, test.want, busiest(arrivals, test.window))
			})
		})
	}
}
