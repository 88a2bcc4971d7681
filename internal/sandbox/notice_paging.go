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
	firstPage portaldata.Page // The last first page that left rows unread.
	wentOn    bool
}

// noticePage is told of each page that is served. A limit below the default is taken to be on purpose.
func (o *observations) noticePage(operation string, page portaldata.Page) {
	if o.lists == nil {
		o.lists = map[string]listReading{}
	}
	reading := o.lists[operation]

	switch {
	case page.Offset > 0:
		reading.wentOn = true
	case page.Limit >= portaldata.DefaultPageSize && page.Total > page.Limit:
		reading.firstPage = page
	case page.Limit >= page.Total && page.Total == reading.firstPage.Total:
		reading.firstPage = portaldata.Page{} // The client has asked again, for all of it.
	}
	o.lists[operation] = reading
}

// pagingFindings is worked out for each report, because no single request shows that a page is never asked for.
func (o *observations) pagingFindings() []Finding {
	var lists []string
	for _, operation := range slices.Sorted(maps.Keys(o.lists)) {
		reading := o.lists[operation]
		if page := reading.firstPage; !reading.wentOn && page.Total > 0 {
			lists = append(lists, fmt.Sprintf("%s gave %d of %d rows", operation, page.Limit, page.Total))
		}
	}
	if len(lists) == 0 {
		return nil
	}

	message := strings.Join(lists, ", ") + ", and the rest was never asked for; raise offset up to paging.total"
	return []Finding{{ID: string(firstPageOnly), Status: firstPageOnly.status(), Message: message}}
}
