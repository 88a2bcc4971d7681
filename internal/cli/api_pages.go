package cli

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"strings"

	"planday-connect/internal/apiclient"
	"planday-connect/internal/connection"
	"planday-connect/internal/desktop"
	"planday-connect/internal/text"
)

// printList prints a whole list: a page to a line or, with --slurp, as one array.
func (c *apiCommand) printList(ctx context.Context, conn *connection.Connection, path string) error {
	isPiped := !desktop.IsTerminal(c.stdout) && !isRegularFile(c.stdout)
	counter := c.startProgress(isPiped)
	api := c.api(conn)
	api.Limiter = apiclient.NewPortalLimiter(api.Notify)

	var array jsonArray
	var rows int
	err := api.Pages(ctx, path, func(page apiclient.Page) error {
		counter.clear()
		c.printHeaders(page.Reply)
		switch {
		case c.slurp:
			c.print(c.formatText(array.add(page.Rows)))
		case c.filter != nil:
			if err := c.printFiltered(ctx, page.Body); err != nil {
				return err
			}
		default:
			c.print(c.formatBody(compact(page.Body) + "\n"))
		}
		rows += len(page.Rows)
		counter.show(fetchedLine(rows, page.Total), rows == page.Total)
		return c.outputErr // It stops the paging once nobody reads.
	})
	counter.clear()

	if !c.slurp {
		return err
	}
	if err != nil {
		c.print(c.formatText(array.breakOff()))
		return err
	}
	c.print(c.formatText(array.end()))
	return nil
}

// fetchedLine counts rows, out of a total that is zero if it is unknown.
func fetchedLine(rows, total int) string {
	if total >= rows && total > 0 {
		return fmt.Sprintf("Fetched %d of %s", rows, text.Count(total, "row"))
	}
	return "Fetched " + text.Count(rows, "row")
}

func isRegularFile(file *os.File) bool {
	info, err := file.Stat()
	return err == nil && info.Mode().IsRegular()
}

// compact puts JSON on one line, and leaves its digits and the order of its members as they are.
func compact(value []byte) string {
	var line bytes.Buffer
	if err := json.Compact(&line, value); err != nil {
		return string(value)
	}
	return line.String()
}

// jsonArray writes an array in parts, with a row to a line. Each part is whole lines,
// so that a message on the same terminal never lands within a row.
type jsonArray struct {
	lastRow string // It waits until it is known whether a comma follows.
}

func (a *jsonArray) add(rows []json.RawMessage) string {
	size := len(a.lastRow)
	for _, row := range rows {
		size += len(row) + len(",\n")
	}
	var lines strings.Builder
	lines.Grow(size) // To grow by steps would take several times a large page's size.

	for _, row := range rows {
		if a.lastRow == "" {
			lines.WriteString("[\n")
		} else {
			lines.WriteString(a.lastRow)
			lines.WriteString(",\n")
		}
		a.lastRow = compact(row)
	}
	return lines.String()
}

func (a *jsonArray) end() string {
	if a.lastRow == "" {
		return "[]\n"
	}
	return a.lastRow + "\n]\n"
}

// breakOff leaves the array open, so that no parser takes it for the whole list.
func (a *jsonArray) breakOff() string {
	if a.lastRow == "" {
		return ""
	}
	return a.lastRow + "\n"
}
