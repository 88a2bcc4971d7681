package apiclient

import (
	"fmt"
	"net/http"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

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

func TestShiftsComeInTheLargestPagesThatWork(t *testing.T) {
	tests := []struct {
		name         string
		rows         int
		server       listServer
		wantRequests int
		wantLast     string
	}{
		{"whole pages", 20_000, listServer{Paging: honestPaging}, 5, "limit=5000&offset=20000"},
		{"a few", 30, listServer{Paging: honestPaging}, 2, "limit=5000&offset=30"},
		{"a count that stops", 10_020, listServer{Paging: totalOnly, TotalError: -20}, 5, "limit=5000&offset=15020"},
		{"refused once", 1200, listServer{Paging: totalOnly, MaxLimit: 1000}, 4, "limit=1000&offset=1200"},
		{"refused twice", 70, listServer{Paging: totalOnly, MaxLimit: 50}, 5, "limit=50&offset=70"},
		{"capped at 1000", 2010, listServer{Paging: totalOnly, Caps: []int{1000}}, 4, "limit=5000&offset=2010"},
		{"too much for the server", 70, failingFirst("500"), 3, "limit=1000&offset=70"},
		{"too slow for the gateway", 70, failingFirst("504", "504", "504", "504"), 6, "limit=1000&offset=70"},
		{"too slow", 70, failingFirst("timeout"), 3, "limit=1000&offset=70"},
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
	s := &listServer{IgnoresOffset: true, Failures: map[int]string{30: "403"}}
	s.before = func(s *listServer) { s.Rows = []string{fmt.Sprintf(`{"time":%d}`, len(s.requests))} }

	_, err := readList(t.Context(), t, s, "")
	assert.Equal(t, diagnose.ListChanged, kindOf(err))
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
