package sandbox

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"planday-connect/internal/sandbox/portaldata"
)

// listReading is how far clients have read one operation's list.
type listReading struct {
	read, total int // Of the latest reading that began with a full first page, and left rows unread.
	reachedEnd  bool
}

// noticePage is told of each page that is served. A limit below the default is taken to be on purpose.
func (o *observations) noticePage(operation string, page portaldata.Page) {
	if o.lists == nil {
		o.lists = map[string]listReading{}
	}
	reading := o.lists[operation]

	end := page.Offset + page.Limit
	switch {
	case page.Offset > 0 && end >= page.Total:
		reading.reachedEnd = true
	case page.Offset == 0 && page.Limit >= portaldata.DefaultPageSize && end < page.Total:
		reading.read, reading.total = end, page.Total
	case page.Total == reading.total:
		reading.read = max(reading.read, end)
	}
	o.lists[operation] = reading
}

// pagingFindings is worked out for each report, because no single request shows that a page is never asked for.
func (o *observations) pagingFindings() []Finding {
	var lists []string
	for _, operation := range slices.Sorted(maps.Keys(o.lists)) {
		reading := o.lists[operation]
		if !reading.reachedEnd && reading.read < reading.total {
			lists = append(lists, fmt.Sprintf("%s gave %d of %d rows", operation, reading.read, reading.total))
		}
	}
	if len(lists) == 0 {
		return nil
	}

	message := strings.Join(lists, ", ") + ", and the rest was never asked for; raise offset up to paging.total"
	return []Finding{{ID: string(firstPageOnly), Status: firstPageOnly.status(), Message: message}}
}
