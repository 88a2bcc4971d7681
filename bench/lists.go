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

	// The heap takes several pages to reach its working size, so even the short list has ten.
	shortList  = 50_000
	longList   = 500_000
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

func (b *bench) measureListMemory() error {
	if err := b.measureListMemoryWith("--paginate"); err != nil {
		return err
	}
	return b.measureListMemoryWith("--paginate", "--slurp")
}

func (b *bench) measureListMemoryWith(flags ...string) error {
	export := func(rows int) func() (int, error) {
		args := []string{"api", listPath + "?rows=" + strconv.Itoa(rows)}
		return b.peakOf(connectBuilt, append(args, flags...)...)
	}
	peaks, err := mediansAfter(0, listRounds, export(shortList), export(longList))
	if err != nil {
		return err
	}
	short := float64(peaks[0]) / bytesPerMiB
	long := float64(peaks[1]) / bytesPerMiB

	name := "`api " + strings.Join(flags, " ") + "`, peak memory with 500,000 rows against 50,000"
	result := fmt.Sprintf("%.2fx: %.1f MiB against %.1f MiB", long/short, long, short)
	printRow(name, result, fmt.Sprintf("%gx", maxListMemoryGrowth), long/short <= maxListMemoryGrowth)
	return nil
}
