package apiclient

import (
	"context"
	"fmt"
	"net/http"
	"net/url"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
)

const (
	// largePageSize is the largest limit of some lists, and so the first to fall back on.
	largePageSize = 1000
	// searchIndexCount is where search indexes commonly stop counting, whatever they hold.
	searchIndexCount = 10_000
)

// largestLimit returns the largest limit that a list is known to take. For a call that lacks
// a required parameter it is the usual one, so that its refusal is not blamed on the limit.
func largestLimit(operation planday.Operation, query url.Values) int {
	if len(operation.MissingParams(query)) > 0 {
		return defaultPageSize
	}
	return max(operation.MaxLimit, defaultPageSize)
}

// fetchNext asks for the page at offset. If that is the first and a limit from the table does not work,
// it tries lower ones.
func (p *pager) fetchNext(ctx context.Context, offset int) (*listPage, error) {
	wanted := p.limit
	page, err := p.fetch(ctx, offset, p.limit)
	for p.mayLowerLimit() && p.first == nil && p.mayBlameLimit(err) {
		if p.limit > largePageSize {
			p.limit = largePageSize
		} else {
			p.limit = defaultPageSize
		}
		page, err = p.fetch(ctx, offset, p.limit)
	}

	if err == nil && p.limit < wanted {
		p.api.Notify(fmt.Sprintf("a limit of %d did not work, so each page has %d rows", wanted, p.limit))
	}
	return page, err
}

func (p *pager) mayLowerLimit() bool { return p.query.limit == 0 && p.limit > defaultPageSize }

// mayBlameLimit reports whether a failure is one that too large a page can cause: a refusal, or more
// than the server can put together in time.
func (p *pager) mayBlameLimit(err error) bool {
	if err == nil {
		return false
	}
	switch diagnose.From(err).Kind {
	case diagnose.APIRejected, diagnose.TooLarge, diagnose.Timeout:
		return true
	default:
		return p.lastStatus == http.StatusInternalServerError || p.lastStatus == http.StatusGatewayTimeout
	}
}

// pageSpan returns how many offsets the latest page with rows can be taken to cover: its limit or, if
// the server has capped a large one, that cap. The limit that is asked for is not lowered to it, since a page that
// seems capped may be thinned, and the page after that must reach at least as far.
func (p *pager) pageSpan() int {
	isCapped := p.previous != p.first && p.widestPage < p.limit
	if isCapped && p.limit > defaultPageSize {
		return max(p.widestPage, defaultPageSize)
	}
	return p.limit
}

// mayHideCap reports whether a short page could be all that the server sends at once. Any limit
// above the usual one may be capped at any number, but hardly below the usual one, which every list accepts.
func (p *pager) mayHideCap(page *listPage) bool {
	return p.limit > defaultPageSize && len(page.rows) >= max(p.widestPage, defaultPageSize)
}

// endsLargeList reports whether a large page ends just where a total that has held for several pages says.
// A stale total all but never falls on such a page's end, so it is not worth a request to rule that out.
func (p *pager) endsLargeList(page *listPage) bool {
	isLarge := len(page.rows) >= largePageSize
	return isLarge && p.previous != nil && p.isStatedEnd(page.end()) && p.total != searchIndexCount
}

// endsUnpagedList reports whether the list had no paging and one short page, so that nothing
// but a cap could have hidden more.
func (p *pager) endsUnpagedList() bool {
	isOnlyPage := p.previous != nil && p.previous == p.first
	return isOnlyPage && !p.hasPaging && len(p.first.rows) < p.first.limit && !p.first.mayBeCapped()
}
