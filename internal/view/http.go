package view

import (
	"fmt"
	"time"

	"planday-connect/internal/httpclient"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
)

const (
	listedRequests = 5 // How many the HTTP tab lists around the chosen one.
	pathWidth      = 40
)

// HTTPTab returns the requests made so far, the newest first, one to a page.
func HTTPTab(trace *httpclient.Trace) theme.Tab {
	entries := trace.Entries()
	if len(entries) == 0 {
		return theme.StaticTab("HTTP", []theme.Row{theme.Paragraph("", "No request has been made yet.")})
	}
	draw := func(page int, _ time.Time, reveal bool) theme.Page {
		chosen := entries[len(entries)-1-page]
		rows := requestList(trace, entries, page)
		rows = append(rows, theme.Row{}, theme.JSON(trace.Format(chosen, reveal)))
		return theme.Page{Rows: rows, Copy: trace.Curl(chosen, reveal), CopyName: "as curl"}
	}
	return theme.Tab{Title: "HTTP", Pages: len(entries), Draw: draw}
}

// requestList lists the requests around the chosen page, which stays in the middle where it can.
func requestList(trace *httpclient.Trace, entries []httpclient.Entry, chosenPage int) []theme.Row {
	first := min(chosenPage-listedRequests/2, len(entries)-listedRequests)
	first = max(first, 0)
	end := min(first+listedRequests, len(entries))

	var rows []theme.Row
	for page := first; page < end; page++ {
		bullet := " "
		if page == chosenPage {
			bullet = ">"
		}
		number := len(entries) - page // Counted from the oldest, which is 1.
		rows = append(rows, theme.Item(bullet, requestLine(trace, number, entries[number-1])))
	}
	return rows
}

func requestLine(trace *httpclient.Trace, number int, entry httpclient.Entry) string {
	path := trace.Secrets.Value("path", urlOrEmpty(entry.Request.URL).Path)
	path = text.Truncate(path, pathWidth)
	return fmt.Sprintf("%2d  %-4s  %-*s  %s", number, entry.Request.Method, pathWidth, path, entry.Outcome())
}
