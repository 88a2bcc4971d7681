package apiclient

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"planday-connect/internal/diagnose"
	_ "planday-connect/internal/testkit/seeded"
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

func drawServer(t *rapid.T, limit int) *listServer {
	s := &listServer{Rows: numberedRows(rapid.IntRange(0, 160).Draw(t, "rows"))}
	if kinds := rapid.SampledFrom([]int{0, 0, 1, 3, 1000}).Draw(t, "kinds of row without an id"); kinds > 0 {
		for i := range s.Rows {
			s.Rows[i] = fmt.Sprintf(`{"n":%d}`, i*i/7%kinds)
		}
	}

	countsList := []string{honestPaging, echoedLimit, stringPaging, totalOnly}
	saysNothing := []string{nullPaging, noPaging, bareArray}
	all := slices.Concat(countsList, countsList, saysNothing, []string{zeroTotal, garbledPaging, pageTotal})
	s.Paging = rapid.SampledFrom(all).Draw(t, "paging")
	if slices.Contains(saysNothing, s.Paging) || s.Paging == pageTotal {
		return s // With these, nothing tells a short page from the last.
	}

	if rapid.Bool().Draw(t, "caps") {
		s.Caps = []int{rapid.IntRange(3, limit).Draw(t, "cap")}
	}
	if rapid.Bool().Draw(t, "thins") {
		every := rapid.IntRange(3, 40).Draw(t, "every")
		without(s.Rows, func(i int) bool { return i%every == 1 })
	}
	if slices.Contains(countsList, s.Paging) {
		from := rapid.IntRange(0, 160).Draw(t, "gap")
		length := rapid.SampledFrom([]int{0, 0, 10, 55, 110}).Draw(t, "gap length")
		without(s.Rows, func(i int) bool { return i >= from && i < from+length })
		s.TotalError = rapid.SampledFrom([]int{0, 0, 0, 7, 200}).Draw(t, "excess in the total")
	}
	return s
}

func TestEveryRowComesOnceOrTheOffsetToGoOnFromIsExact(t *testing.T) {
	failures := []string{"500", "503", "403", "drop", "<html>Sign in</html>", `{"data":[{"id":`, ""}
	for range 5 {
		rapid.Check(t, func(rt *rapid.T) {
			limit := rapid.SampledFrom([]int{7, 50, 50, 100}).Draw(rt, "limit")
			s := drawServer(rt, limit)
			start := rapid.SampledFrom([]int{0, 0, 13, 50}).Draw(rt, "offset")
			failsAt := rapid.IntRange(1, 12).Draw(rt, "failing request")
			failure := rapid.SampledFrom(failures).Draw(rt, "failure")
			s.Failures = map[int]string{}
			for i := range rapid.IntRange(0, 5).Draw(rt, "failures") {
				s.Failures[failsAt+i] = failure
			}

			got, err := readList(t.Context(), rt, s, fmt.Sprintf("Offset=%d&LIMIT=%d", start, limit))

			end := len(s.Rows)
			if err != nil {
				facts := diagnose.From(err).Incomplete
				require.NotNil(rt, facts)
				require.False(rt, facts.StartOver)
				require.Equal(rt, diagnose.ExitFailed, diagnose.Explain(err).Exit)
				end = min(facts.Offset, end)
			}
			require.Equal(rt, visible(s.Rows[min(start, end):end]), got, "error: %v", err)

			isWhole := s.TotalError == 0 && !slices.Contains(s.Rows, "")
			if isWhole && len(s.Failures) == 0 {
				require.NoError(rt, err)
			}
		})
	}
}

func TestListsThatCanBeReadWhole(t *testing.T) {
	rows := numberedRows
	thinned := func() []string { return without(rows(120), func(i int) bool { return i%10 == 3 }) }
	gap := without(rows(170), func(i int) bool { return i >= 50 && i < 100 })
	alike := slices.Repeat([]string{"{}"}, 120)

	tests := []struct {
		name         string
		server       listServer
		wantRequests int
	}{
		{"empty", listServer{Paging: honestPaging}, 1},
		{"one page", listServer{Rows: rows(7), Paging: honestPaging}, 1},
		{"three pages", listServer{Rows: rows(120), Paging: honestPaging}, 3},
		{"a full last page", listServer{Rows: rows(100), Paging: honestPaging}, 3},
		{"400 past the end", listServer{Rows: rows(50), Paging: totalOnly, Failures: map[int]string{2: "400"}}, 2},
		{"numbers as strings", listServer{Rows: rows(120), Paging: stringPaging}, 3},
		{"a stated cap", listServer{Rows: rows(70), Paging: honestPaging, Caps: []int{20}}, 4},
		{"a silent cap", listServer{Rows: rows(70), Paging: echoedLimit, Caps: []int{20}}, 4},
		{"a cap that varies", listServer{Rows: rows(120), Paging: echoedLimit, Caps: []int{50, 10, 35}}, 4},
		{"a total of zero", listServer{Rows: rows(120), Paging: zeroTotal}, 6},
		{"a stale total", listServer{Rows: rows(120), Paging: honestPaging, TotalError: -20}, 6},
		{"a total for the page", listServer{Rows: rows(120), Paging: pageTotal}, 8},
		{"thin pages", listServer{Rows: thinned(), Paging: honestPaging}, 7},
		{"a total of what is left", listServer{Rows: thinned(), Paging: honestPaging, TotalError: -12}, 7},
		{"an empty page", listServer{Rows: gap, Paging: honestPaging}, 7},
		{"rows that are alike", listServer{Rows: alike, Paging: honestPaging}, 4},
		{"no paging and a short page", listServer{Rows: rows(49), IgnoresOffset: true}, 1},
		{"null paging", listServer{Rows: rows(120), Paging: nullPaging}, 3},
		{"not paged", listServer{Rows: rows(120), IgnoresOffset: true, IgnoresLimit: true}, 3},
		{"not paged, with a total", listServer{Rows: rows(120), Paging: totalOnly, IgnoresLimit: true}, 1},
		{"known not to be paged", listServer{Path: unpagedList, Rows: rows(50), IgnoresOffset: true}, 4},
		{"204 past the end", listServer{Rows: rows(50), Paging: totalOnly, Failures: map[int]string{2: "204"}}, 2},
		{"500 far past the end", listServer{Rows: rows(1020), Failures: map[int]string{pagesOnTrust + 1: "500"}}, 22},
		{"a long bare array", listServer{Rows: rows(120), Paging: bareArray, IgnoresLimit: true}, 1},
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
	rows := numberedRows(120)
	failing := func(body string) listServer {
		return listServer{Rows: rows, Paging: honestPaging, Failures: map[int]string{3: body}}
	}
	blankAmidZeroTotals := listServer{Rows: rows, Paging: zeroTotal, Failures: map[int]string{2: "204"}}
	cutAtLimit := listServer{Path: unpagedList, Rows: rows, IgnoresOffset: true}
	thinWithoutIDs := without(slices.Repeat([]string{"1"}, 120), func(i int) bool { return i == 3 })

	tests := []struct {
		name       string
		server     listServer
		query      string
		wantKind   diagnose.Kind
		wantOffset int
		wantRows   int
	}{
		{"stuck", listServer{Rows: rows, Paging: totalOnly, IgnoresOffset: true}, "", diagnose.OffsetIgnored, 50, 50},
		{"stuck without paging", listServer{Rows: rows, IgnoresOffset: true}, "", diagnose.OffsetIgnored, 50, 50},
		{"stuck, going on", listServer{Rows: rows, IgnoresOffset: true}, "offset=50", diagnose.OffsetIgnored, 50, 0},
		{"cut, though known not to be paged", cutAtLimit, "", diagnose.OffsetIgnored, 50, 50},
		{"no content", failing("204"), "", diagnose.BadReply, 100, 100},
		{"null data", failing(`{"data":null}`), "", diagnose.BadReply, 100, 100},
		{"no rows and no paging", failing(`{"data":[]}`), "", diagnose.BadReply, 100, 100},
		{"no content, and a total of zero", blankAmidZeroTotals, "", diagnose.BadReply, 50, 50},
		{"ends early", listServer{Rows: rows, Paging: totalOnly, TotalError: 99}, "", diagnose.ListEndsEarly, 120, 120},
		{"absurd", listServer{Rows: rows, Paging: totalOnly, TotalError: 1e9}, "", diagnose.ListEndsEarly, 120, 120},
		{"a web page", failing("<html>"), "", diagnose.HTMLReply, 100, 100},
		{"cut off", failing(`{"data":[`), "", diagnose.BadReply, 100, 100},
		{"no list", failing(`{"error":"busy"}`), "", diagnose.BadReply, 100, 100},
		{
			"thin, alike and of a fixed size",
			listServer{Rows: thinWithoutIDs, Paging: totalOnly, Caps: []int{50}, IgnoresLimit: true},
			"", diagnose.RowsAmbiguous, 0, 0,
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			got, err := readList(t.Context(), t, &test.server, test.query)
			require.Equal(t, test.wantKind, kindOf(err))
			assert.Equal(t, &diagnose.ListFacts{Offset: test.wantOffset}, diagnose.From(err).Incomplete)
			assert.Equal(t, rows[:test.wantRows], got)
		})
	}
}

func TestAListThatChangesLosesAndRepeatsNoLastingRow(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		original := numberedRows(170)
		s := &listServer{Rows: slices.Clone(original), Paging: honestPaging}
		s.Caps = []int{rapid.SampledFrom([]int{50, 20}).Draw(rt, "cap")}
		request := rapid.IntRange(2, 4).Draw(rt, "request")
		at := rapid.IntRange(0, 160).Draw(rt, "position")
		count := rapid.IntRange(1, 5).Draw(rt, "count")
		adds := rapid.Bool().Draw(rt, "adds")
		s.before = func(s *listServer) {
			if len(s.requests) == request && adds {
				s.Rows = slices.Insert(s.Rows, at, numberedRows(170 + count)[170:]...)
			} else if len(s.requests) == request {
				s.Rows = slices.Delete(s.Rows, at, at+count)
			}
		}

		got, err := readList(t.Context(), rt, s, "")
		if err != nil {
			require.Equal(rt, diagnose.ListChanged, kindOf(err))
			facts := diagnose.From(err).Incomplete
			require.False(rt, facts.StartOver)
			got = append(got, s.Rows[facts.Offset:]...)
		}

		isPassing := func(row string) bool { return !slices.Contains(original, row) || !slices.Contains(s.Rows, row) }
		require.Equal(rt, slices.DeleteFunc(slices.Clone(original), isPassing), slices.DeleteFunc(got, isPassing))
	})
}

// insertAtTop returns a server whose list gains count rows before the second request.
func insertAtTop(rows []string, count int, paging string) *listServer {
	s := &listServer{Rows: rows[count:], Paging: paging}
	s.before = func(s *listServer) {
		if len(s.requests) == 2 {
			s.Rows = rows
		}
	}
	return s
}

func TestNoOffsetIsGivenIfTheLastRowHasMovedOutOfSight(t *testing.T) {
	_, err := readList(t.Context(), t, insertAtTop(numberedRows(180), 60, honestPaging), "")
	require.Equal(t, diagnose.ListChanged, kindOf(err))
	assert.Equal(t, &diagnose.ListFacts{StartOver: true}, diagnose.From(err).Incomplete)
}

func TestRowsWithoutIDsAreSeenToMoveThoughNoTotalChanges(t *testing.T) {
	rows := make([]string, 123)
	for i := range rows {
		rows[i] = fmt.Sprintf(`{"employeeId":%d}`, i)
	}
	for _, paging := range []string{noPaging, zeroTotal} {
		got, err := readList(t.Context(), t, insertAtTop(rows, 3, paging), "")
		require.Equal(t, diagnose.ListChanged, kindOf(err), paging)
		assert.Equal(t, rows[3:53], got)
		assert.Equal(t, &diagnose.ListFacts{Offset: 53}, diagnose.From(err).Incomplete)
	}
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
		"%6Fffset=3&offset=3&x#top":    "x&limit=50&offset=3",
		"limit=&offset":                "limit=50&offset=0",
		"limit=0&offset=0":             "limit=50&offset=0",
	}
	for query, want := range sent {
		s := &listServer{}
		_, err := readList(t.Context(), t, s, query)
		require.NoError(t, err)
		assert.Equal(t, []string{want}, s.requests)
	}

	for _, query := range []string{"offset=x", "Offset=-1", "limit=-5", "limit=1e99", "limit=1&Limit=2"} {
		s := &listServer{}
		_, err := readList(t.Context(), t, s, query)
		assert.Equal(t, diagnose.BadPaging, kindOf(err), query)
		assert.Empty(t, s.requests)
	}
}
