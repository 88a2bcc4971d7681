package apiclient

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"planday-connect/internal/diagnose"
	_ "planday-connect/internal/testkit/seeded"
)

var (
	pagingWithTotal    = []string{honestPaging, stringPaging, totalOnly}
	pagingWithoutTotal = []string{nullPaging, noPaging, bareArray, zeroTotal, wordTotal, garbledPaging, pageTotal}
)

// drawUsualServer returns a server that pages as Planday is reported to, and the query to read it with.
// Its total may be missing or stale, and its pages capped or thinned, though never to nothing.
func drawUsualServer(t *rapid.T) (s *listServer, start int, query string) {
	s = &listServer{Rows: numberedRows(rapid.IntRange(0, 160).Draw(t, "rows"))}
	if rapid.Bool().Draw(t, "no ids") {
		s.Rows = rowsWithoutIDs(len(s.Rows))
	}
	s.Paging = rapid.SampledFrom(slices.Concat(pagingWithTotal, pagingWithTotal, pagingWithoutTotal)).Draw(t, "paging")
	if rapid.Bool().Draw(t, "stale") {
		s.TotalError = -rapid.IntRange(0, len(s.Rows)).Draw(t, "shortfall of the total")
	}
	if rapid.Bool().Draw(t, "capped") {
		s.Caps = []int{rapid.IntRange(3, 120).Draw(t, "cap")}
	}
	if rapid.Bool().Draw(t, "thinned") {
		every := rapid.IntRange(2, 40).Draw(t, "every")
		first := rapid.IntRange(0, every-1).Draw(t, "first hidden row")
		without(s.Rows, func(i int) bool { return i%every == first && i < len(s.Rows)-1 })
	}

	start = rapid.SampledFrom([]int{0, 0, 13, 50}).Draw(t, "offset")
	limit := rapid.SampledFrom([]int{0, 0, 7, 100}).Draw(t, "limit")
	if limit == 0 && rapid.Bool().Draw(t, "shifts") {
		s.Path = shiftList
		s.MaxLimit = rapid.SampledFrom([]int{0, 1000, 50}).Draw(t, "largest limit")
	}
	return s, start, fmt.Sprintf("Offset=%d&LIMIT=%d", start, limit)
}

// makeStrange adds a fault. It leaves out those that Pages says cannot be told from the end of a list.
func makeStrange(t *rapid.T, s *listServer, start int) {
	hasTotal := slices.Contains(pagingWithTotal, s.Paging) && s.TotalError == 0
	faults := []string{"fails", "overcounts", "gap", "blank page", "alike", "cap varies"}
	switch rapid.SampledFrom(faults).Draw(t, "fault") {
	case "fails":
		failure := rapid.SampledFrom([]string{"500", "503", "403", "drop", "<html>", `{"data":[{"id":`, ""})
		first := rapid.IntRange(2, 12).Draw(t, "first failing request")
		s.Failures = map[int]string{}
		for i := range rapid.IntRange(1, 5).Draw(t, "failures") {
			s.Failures[first+i] = failure.Draw(t, "failure")
		}
	case "overcounts":
		s.TotalError = rapid.IntRange(1, 200).Draw(t, "excess in the total")
	case "gap":
		// A gap that a capped first page hides looks like a stale total, so the first page stays clear of it.
		if hasTotal && s.Path == "" {
			from := rapid.IntRange(start+100, 200).Draw(t, "gap")
			length := rapid.IntRange(1, 60).Draw(t, "gap length")
			without(s.Rows, func(i int) bool { return i >= from && i < from+length })
		}
	case "blank page":
		// It is in the middle: the list goes on for more than a page after it.
		s.Rows = append(s.Rows, numberedRows(600)[200:]...)
		s.Caps = []int{rapid.IntRange(10, 50).Draw(t, "cap")}
		if s.Paging == pageTotal || s.TotalError != 0 {
			return // A wrong total may happen to confirm it as the end.
		}
		blank := []string{"204", `{"data":null}`, `{"data":[]}`, `{"data":[],"paging":{"total":0}}`}
		s.Failures = map[int]string{rapid.IntRange(1, 5).Draw(t, "request"): rapid.SampledFrom(blank).Draw(t, "blank")}
	case "alike":
		kinds := rapid.IntRange(1, 5).Draw(t, "kinds of row")
		for i, row := range s.Rows {
			if row != "" && hasTotal {
				s.Rows[i] = fmt.Sprintf(`{"n":%d}`, i*i/7%kinds)
			}
		}
	case "cap varies":
		s.Caps = rapid.SliceOfN(rapid.IntRange(3, 60), 2, 4).Draw(t, "caps")
	}
}

func TestAUsualListComesWhole(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(rt *rapid.T) {
		s, start, query := drawUsualServer(rt)

		got, err := readList(t.Context(), rt, s, query)
		require.NoError(rt, err)
		require.Equal(rt, visible(s.Rows[min(start, len(s.Rows)):]), got)
	})
}

func TestAStrangeListComesWholeOrSaysExactlyWhereToGoOn(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(rt *rapid.T) {
		s, start, query := drawUsualServer(rt)
		makeStrange(rt, s, start)

		got, err := readList(t.Context(), rt, s, query)
		end := len(s.Rows)
		if err != nil {
			facts := diagnose.From(err).Incomplete
			require.Equal(rt, diagnose.ExitFailed, diagnose.Explain(err).Exit)
			if facts == nil { // Not even the first page came, which is a failed call like any other.
				require.Empty(rt, got)
				return
			}
			if facts.StartOver {
				return
			}
			end = min(facts.Offset, end)
		}
		require.Equal(rt, visible(s.Rows[min(start, end):end]), got, "error: %v, requests: %v", err, s.requests)
	})
}

func TestAListThatChangesLosesAndRepeatsNoLastingRow(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(rt *rapid.T) {
		original := numberedRows(170)
		s := &listServer{Rows: slices.Clone(original), Paging: honestPaging}
		s.Caps = []int{rapid.SampledFrom([]int{50, 20}).Draw(rt, "cap")}
		request := rapid.IntRange(2, 5).Draw(rt, "request")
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
			require.Equal(rt, &diagnose.ListFacts{StartOver: len(got) > 0}, diagnose.From(err).Incomplete)
			return
		}
		isPassing := func(row string) bool { return !slices.Contains(original, row) || !slices.Contains(s.Rows, row) }
		require.Equal(rt, slices.DeleteFunc(slices.Clone(original), isPassing), slices.DeleteFunc(got, isPassing))
	})
}
