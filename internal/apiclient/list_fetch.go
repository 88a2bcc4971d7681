package apiclient

import (
	"context"
	"net/http"
	"net/url"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
)

// largePageSize is the largest limit of some lists, and so the first to fall back on.
const largePageSize = 1000

// largestLimit returns the largest limit that a list is known to take. For a call that lacks
// a required parameter it is the usual one, so that its refusal is not blamed on the limit.
func largestLimit(operation planday.Operation, query url.Values) int {
	if len(operation.MissingParams(query)) > 0 {
		return defaultPageSize
	}
	return max(operation.MaxLimit, defaultPageSize)
}

// fetchFirst asks for the first page. If a limit from the table does not work, it tries lower ones.
func (p *pager) fetchFirst(ctx context.Context) (*listPage, error) {
	wanted := p.limit
	page, status, err := p.fetch(ctx, p.query.offset, p.limit)
	for p.query.limit == 0 && p.limit > defaultPageSize && mayBeTooLargeAPage(status, err) {
		if p.limit > largePageSize {
			p.limit = largePageSize
		} else {
			p.limit = defaultPageSize
		}
		page, status, err = p.fetch(ctx, p.query.offset, p.limit)
	}

	if err == nil && p.limit < wanted {
		p.client.Notify(Notice{Kind: LimitLowered, ExpectedRows: wanted, ActualRows: p.limit})
	}
	return page, err
}

// mayBeTooLargeAPage reports whether a failure is one that too high a limit can cause: a refusal, or more
// than the server can put together in time.
func mayBeTooLargeAPage(status int, err error) bool {
	if err == nil {
		return false
	}
	switch diagnose.From(err).Kind {
	case diagnose.APIRejected, diagnose.TooLarge, diagnose.Timeout:
		return true
	default:
		return status == http.StatusInternalServerError || status == http.StatusGatewayTimeout
	}
}

// fetchAfter asks for the next page. It does so even at the total, which may be stale, so a server that
// refuses an offset past its last row must not fail the list.
func (p *pager) fetchAfter(ctx context.Context, page *listPage) (*listPage, error) {
	next, _, err := p.fetch(ctx, page.end(), p.limit)
	if isRefusal(err) && page.end() == page.total {
		return &listPage{offset: page.end(), total: page.total}, nil
	}
	return next, err
}

// fetch asks for one page. The status is zero if no reply came.
func (p *pager) fetch(ctx context.Context, offset, limit int) (page *listPage, status int, err error) {
	reply, err := p.client.Call(ctx, http.MethodGet, p.query.address(offset, limit), nil)
	if err != nil {
		return nil, reply.Status, err
	}
	page, err = parseListPage(reply, p.client.Web.Trace.Secrets.Text)
	if err != nil {
		return nil, reply.Status, err
	}

	mayBeNoList := p.pageCount == 0 && offset == 0 && page.total <= 0
	if !page.isList && !mayBeNoList {
		return nil, reply.Status, diagnose.Newf(diagnose.BadReply, "a page has no list in its data")
	}
	page.offset = offset
	page.limit = limit
	return page, reply.Status, nil
}

func isRefusal(err error) bool {
	return diagnose.Is(err, diagnose.APIRejected) || diagnose.Is(err, diagnose.APINotFound)
}
