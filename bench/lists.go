//go:build unix

package main

import (
	"fmt"
	"net/http"
	"strconv"
	"strings"
)

const (
	// listPath is a list that the server makes up, with as many rows as its rows parameter says.
	// It has the largest pages of any.
	listPath = "/scheduling/v1.0/shifts"

	listRounds = 3
)

func serveList(w http.ResponseWriter, r *http.Request) {
	const rowFormat = `{"id":%d,"departmentId":101,"employeeId":100002348117421473,"employeeGroupId":7,` +
		`"date":"2026-03-01","startDateTime":"2026-03-01T08:00","endDateTime":"2026-03-01T16:00",` +
		`"timeZone":"Europe/Copenhagen","status":"Assigned","comment":"Opens the kitchen"}`
	total, _ := strconv.Atoi(r.FormValue("rows"))
	offset, _ := strconv.Atoi(r.FormValue("offset"))
	limit, _ := strconv.Atoi(r.FormValue("limit"))

	var rows []string
	for id := offset; id < min(offset+limit, total); id++ {
		rows = append(rows, fmt.Sprintf(rowFormat, id))
	}
	fmt.Fprintf(w, `{"data":[%s],"paging":{"offset":%d,"limit":%d,"total":%d}}`,
		strings.Join(rows, ","), offset, limit, total)
}

// listPair is two lengths of a list, read in pages of one size.
type listPair struct{ short, long, pageSize int }

// The heap takes several pages to reach its working size, and at 5,000 a page 10,000 rows are only two.
var listPairs = []listPair{
	{short: 10_000, long: 100_000, pageSize: 1000},
	{short: 10_000, long: 100_000, pageSize: 5000},
	{short: 100_000, long: 500_000, pageSize: 5000},
}

func (b *bench) measureListMemory() error {
	for _, pair := range listPairs {
		if err := b.compareListMemory(pair, "--paginate"); err != nil {
			return err
		}
	}
	return b.compareListMemory(listPairs[0], "--paginate", "--slurp")
}

func (b *bench) compareListMemory(pair listPair, flags ...string) error {
	export := func(rows int) func() (int, error) {
		args := []string{"api", fmt.Sprintf("%s?rows=%d&limit=%d", listPath, rows, pair.pageSize)}
		return b.peakOf(connectBuilt, append(args, flags...)...)
	}
	peaks, err := mediansAfter(0, listRounds, export(pair.short), export(pair.long))
	if err != nil {
		return err
	}
	short := float64(peaks[0]) / bytesPerMiB
	long := float64(peaks[1]) / bytesPerMiB

	name := fmt.Sprintf("`api %s` memory, %d rows against %d, in pages of %d",
		strings.Join(flags, " "), pair.long, pair.short, pair.pageSize)
	result := fmt.Sprintf("%.2fx: %.1f MiB against %.1f MiB", long/short, long, short)
	printRow(name, result, fmt.Sprintf("%gx", maxListMemoryGrowth), long/short <= maxListMemoryGrowth)
	return nil
}
