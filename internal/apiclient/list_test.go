package apiclient

import (
	"cmp"
	"context"
	"encoding/json"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/diagnose"
)

const unpagedList = "hr/v1/employeetypes"

// readList returns the rows that Pages emits, and checks that each page's body holds just those.
func readList(ctx context.Context, t require.TestingT, s *listServer, query string) ([]string, error) {
	rows := []string{}
	err := s.api().Pages(ctx, cmp.Or(s.Path, "list")+"?"+query, func(page Page) error {
		var body struct{ Data []json.RawMessage }
		if json.Unmarshal(page.Body, &body.Data) != nil {
			require.NoError(t, json.Unmarshal(page.Body, &body))
		}
		require.Len(t, body.Data, len(page.Rows))
		for _, row := range page.Rows {
			rows = append(rows, string(row))
		}
		return nil
	})
	return rows, err
}

func TestListsThatCanBeReadWhole(t *testing.T) {
	rows := numberedRows
	thin := func(rows []string) []string { return without(rows, func(i int) bool { return i%10 == 3 }) }

	tests := []struct {
		name         string
		server       listServer
		wantRequests int
	}{
		{"empty", listServer{Paging: honestPaging}, 2},
		{"one page", listServer{Rows: rows(7), Paging: honestPaging}, 2},
		{"three pages", listServer{Rows: rows(120), Paging: honestPaging}, 4},
		{"a full last page", listServer{Rows: rows(100), Paging: honestPaging}, 3},
		{"400 past the end", listServer{Rows: rows(50), Paging: totalOnly, Failures: map[int]string{2: "400"}}, 2},
		{"204 past the end", listServer{Rows: rows(50), Paging: totalOnly, Failures: map[int]string{2: "204"}}, 2},
		{"numbers as strings", listServer{Rows: rows(120), Paging: stringPaging}, 4},
		{"a cap", listServer{Rows: rows(70), Paging: honestPaging, Caps: []int{20}}, 5},
		{"a cap that varies", listServer{Rows: rows(120), Paging: honestPaging, Caps: []int{50, 10, 35}}, 5},
		{"a total of zero", listServer{Rows: rows(120), Paging: zeroTotal}, 5},
		{"too low a total", listServer{Rows: rows(120), Paging: honestPaging, TotalError: -20}, 5},
		{"too high a total", listServer{Rows: rows(120), Paging: honestPaging, TotalError: 7}, 5},
		{"too high a total for one page", listServer{Rows: rows(2), Paging: honestPaging, TotalError: 7}, 3},
		{"thin pages", listServer{Rows: thin(rows(120)), Paging: honestPaging}, 8},
		{"thin pages without ids", listServer{Rows: thin(rowsWithoutIDs(120)), Paging: honestPaging}, 8},
		{"null paging", listServer{Rows: rows(120), Paging: nullPaging}, 5},
		{"not paged", listServer{Rows: rows(120), IgnoresOffset: true, IgnoresLimit: true}, 3},
		{"not paged, with a total", listServer{Rows: rows(50), Paging: totalOnly, IgnoresOffset: true}, 4},
		{"known not to be paged", listServer{Path: unpagedList, Rows: rows(50), IgnoresOffset: true}, 4},
		{"a bare array", listServer{Rows: rows(100), Paging: bareArray, IgnoresOffset: true, IgnoresLimit: true}, 4},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			got, err := readList(t.Context(), t, &test.server, "")
			require.NoError(t, err)
			assert.Equal(t, visible(test.server.Rows), got)
			assert.Len(t, test.server.requests, test.wantRequests)
		})
	}
}

func TestListsThatCannot(t *testing.T) {
	rows := numberedRows(200)
	failing := func(paging, third string) listServer {
		return listServer{Rows: rows, Paging: paging, Failures: map[int]string{3: third}}
	}
	const emptyWithZeroTotal = `{"data":[],"paging":{"total":0}}`
	gap := without(numberedRows(200), func(i int) bool { return i >= 100 && i < 150 })
	twins := rowsWithoutIDs(120)
	twins[50] = twins[49]

	tests := []struct {
		name     string
		server   listServer
		wantKind diagnose.Kind
		wantRows int
	}{
		{"stuck", listServer{Rows: rows, Paging: totalOnly, IgnoresOffset: true}, diagnose.OffsetIgnored, 50},
		{"stuck without paging", listServer{Rows: rows, IgnoresOffset: true}, diagnose.OffsetIgnored, 50},
		{"own total", listServer{Rows: rows, Paging: pageTotal, IgnoresOffset: true}, diagnose.OffsetIgnored, 50},
		{"unpaged but cut", listServer{Path: unpagedList, Rows: rows, IgnoresOffset: true}, diagnose.OffsetIgnored, 50},
		{"no content", failing(honestPaging, "204"), diagnose.ListEndsEarly, 100},
		{"null data", failing(honestPaging, `{"data":null}`), diagnose.ListEndsEarly, 100},
		{"an empty page with a total of zero", failing(honestPaging, emptyWithZeroTotal), diagnose.ListEndsEarly, 100},
		{"an empty page amid totals of zero", failing(zeroTotal, emptyWithZeroTotal), diagnose.ListEndsEarly, 100},
		{"an empty page and no paging", failing(noPaging, `{"data":[]}`), diagnose.ListEndsEarly, 100},
		{"a page thinned to nothing", listServer{Rows: gap, Paging: honestPaging}, diagnose.ListEndsEarly, 100},
		{"ends early", listServer{Rows: rows[:120], Paging: totalOnly, TotalError: 99}, diagnose.ListEndsEarly, 120},
		{"a refusal before the total", failing(honestPaging, "400"), diagnose.APIRejected, 100},
		{"a web page", failing(honestPaging, "<html>"), diagnose.HTMLReply, 100},
		{"cut off", failing(honestPaging, `{"data":[`), diagnose.BadReply, 100},
		{"no list", failing(honestPaging, `{"error":"busy"}`), diagnose.BadReply, 100},
		{"the same row on two pages", listServer{Rows: twins, Paging: honestPaging}, diagnose.RowsAmbiguous, 50},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			got, err := readList(t.Context(), t, &test.server, "")
			require.Equal(t, test.wantKind, kindOf(err))
			assert.Equal(t, &diagnose.ListFacts{Offset: test.wantRows}, diagnose.From(err).Incomplete)
			assert.Equal(t, test.server.Rows[:test.wantRows], got)
		})
	}
}

func TestATotalThatChangesWhileTheRowsStopShortIsIncomplete(t *testing.T) {
	for _, test := range []struct{ rows, total int }{{100, 1000}, {120, 125}} {
		s := &listServer{Rows: numberedRows(test.rows), Paging: honestPaging, TotalError: test.total - test.rows}
		s.before = func(s *listServer) {
			if len(s.requests) == 2 {
				s.TotalError++
			}
		}

		got, err := readList(t.Context(), t, s, "")
		require.Equal(t, diagnose.ListEndsEarly, kindOf(err))
		assert.Equal(t, &diagnose.ListFacts{Offset: test.rows}, diagnose.From(err).Incomplete)
		assert.Equal(t, s.Rows, got)
	}
}

func TestAListThatGrowsAtItsEndComesWhole(t *testing.T) {
	s := &listServer{Rows: numberedRows(120), Paging: honestPaging}
	s.before = func(s *listServer) {
		if len(s.requests) == 2 {
			s.Rows = numberedRows(125)
		}
	}

	got, err := readList(t.Context(), t, s, "")
	require.NoError(t, err)
	assert.Equal(t, s.Rows, got)
}

func TestRowsWithoutIDsAreSeenToMoveThoughNoTotalChanges(t *testing.T) {
	rows := rowsWithoutIDs(123)
	s := &listServer{Rows: rows[3:]}
	s.before = func(s *listServer) {
		if len(s.requests) == 2 {
			s.Rows = rows
		}
	}

	_, err := readList(t.Context(), t, s, "")
	require.Equal(t, diagnose.ListChanged, kindOf(err))
	assert.Equal(t, &diagnose.ListFacts{StartOver: true}, diagnose.From(err).Incomplete)
}

func TestRowsFromAnIgnoredOffsetMustBeDiscarded(t *testing.T) {
	_, err := readList(t.Context(), t, &listServer{Rows: numberedRows(120), IgnoresOffset: true}, "offset=50")
	require.Equal(t, diagnose.OffsetIgnored, kindOf(err))
	assert.Equal(t, &diagnose.ListFacts{Offset: 50, StartOver: true}, diagnose.From(err).Incomplete)
}

func TestAReorderedListMustBeStartedOver(t *testing.T) {
	s := &listServer{Rows: numberedRows(120), Paging: honestPaging}
	s.before = func(s *listServer) {
		if len(s.requests) == 2 {
			s.Rows = append(s.Rows[1:], s.Rows[0])
		}
	}

	_, err := readList(t.Context(), t, s, "")
	assert.Contains(t, diagnose.Explain(err).Next, `discard the output and start again from "offset=0"`)
}

func TestAnInterruptedListKeepsItsExitCode(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	s := &listServer{Rows: numberedRows(120), Paging: honestPaging}
	err := s.api().Pages(ctx, "list", func(Page) error {
		cancel()
		return nil
	})
	assert.Equal(t, diagnose.ExitCancelled, diagnose.Explain(err).Exit)
	assert.Equal(t, `the output is incomplete; to go on, put "offset=50" in the query`, diagnose.Explain(err).Next)

	api := s.api()
	err = api.Pages(t.Context(), "list", func(Page) error { return diagnose.New(diagnose.RefreshRefused) })
	assert.Equal(t, diagnose.ExitNotConnected, diagnose.Explain(err).Exit)
	assert.Contains(t, diagnose.Explain(err).What, "incomplete")
}

func TestPagingParameters(t *testing.T) {
	sent := map[string]string{
		"":                             "limit=50&offset=0",
		"Offset=3&from=a%20b&LIMIT=10": "from=a%20b&limit=10&offset=3",
		"%6Fffset=3&offset=3&x#top":    "x%23top&limit=50&offset=3",
		"limit=&offset":                "limit=50&offset=0",
		"limit=0&offset=0":             "limit=50&offset=0",
	}
	for query, want := range sent {
		s := &listServer{}
		_, err := readList(t.Context(), t, s, query)
		require.NoError(t, err)
		assert.Equal(t, want, s.requests[0])
	}

	for _, query := range []string{"offset=x", "Offset=-1", "limit=-5", "limit=1e99", "limit=1&Limit=2"} {
		s := &listServer{}
		_, err := readList(t.Context(), t, s, query)
		assert.Equal(t, diagnose.BadPaging, kindOf(err), query)
		assert.Empty(t, s.requests)
	}
}

func TestALoweredLimitAndMissingRowsAreReported(t *testing.T) {
	s := &listServer{Rows: numberedRows(70), Paging: honestPaging, MaxLimit: 50, TotalError: 3}
	var notices []Notice
	api := s.api()
	api.Notify = func(notice Notice) { notices = append(notices, notice) }

	require.NoError(t, api.Pages(t.Context(), shiftList, func(Page) error { return nil }))
	assert.Equal(t, []Notice{
		{Kind: LimitLowered, ExpectedRows: 5000, ActualRows: 50},
		{Kind: FewerRows, ExpectedRows: 73, ActualRows: 70},
	}, notices)
}
