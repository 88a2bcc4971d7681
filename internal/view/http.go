package view

import (
	"fmt"
	"net/url"
	"time"

	"planday-connect/internal/httpclient"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
)

// listed is how many requests the HTTP tab lists around the chosen one.
const listed = 5

// HTTPTab returns the requests made so far, the newest first, one to a page.
func HTTPTab(trace *httpclient.Trace) theme.Tab {
	entries := trace.Entries()
	if len(entries) == 0 {
		return theme.StaticTab("HTTP", []theme.Row{theme.Paragraph("", "No request has been made yet.")})
	}
	return theme.Tab{Title: "HTTP", Pages: len(entries), Draw: func(page int, _ time.Time, reveal bool) theme.Page {
		var rows []theme.Row
		first := max(min(page-listed/2, len(entries)-listed), 0)
		for i := first; i < min(first+listed, len(entries)); i++ {
			number := len(entries) - i
			e, bullet := entries[number-1], " "
			if i == page {
				bullet = ">"
			}
			var path string
			if u, err := url.Parse(e.Request.URL); err == nil {
				path = u.Path
			}
			rows = append(rows, theme.Item(bullet, fmt.Sprintf("%2d  %-4s  %-40s  %s", number, e.Request.Method, text.Truncate(path, 40), e.Outcome())))
		}
		chosen := entries[len(entries)-1-page]
		return theme.Page{Rows: append(rows, theme.Row{}, theme.Code(trace.Format(chosen, reveal))), Copy: trace.Curl(chosen, reveal), CopyName: "as curl"}
	}}
}
