package apiclient

import (
	"context"

	"planday-connect/internal/diagnose"
)

// checkEnd fails unless the empty page that follows last is the end of the list.
// For a list with no rows, both are the same page.
func (p *pager) checkEnd(ctx context.Context, last, empty *listPage) error {
	total := max(last.total, empty.total)
	if total > 0 && total == empty.offset {
		return nil
	}
	if total > p.highestCredibleTotal(last) {
		return diagnose.New(diagnose.ListEndsEarly).WithDetail("it counts more rows than it sends")
	}

	// No total confirms the end, so it takes a second empty page.
	beyond, _, err := p.fetch(ctx, empty.offset+max(p.longestPage, 1), p.limit)
	switch {
	case isRefusal(err):
		return nil
	case err != nil:
		return err
	case !beyond.isEmpty():
		return diagnose.New(diagnose.ListEndsEarly).WithDetail("more rows follow it")
	default:
		return nil
	}
}

// highestCredibleTotal tolerates a total that is stale or counts hidden rows, but only if it has not changed between
// pages and the missing rows would have fitted on the last page.
func (p *pager) highestCredibleTotal(last *listPage) int {
	switch {
	case p.totalChanged:
		return last.end()
	case p.pageCount == 1 && !last.mayBeCapped():
		return last.offset + max(p.limit, p.longestPage)
	default:
		return last.offset + p.longestPage
	}
}

// checkOnlyPage is for a server that sent the same page at two offsets. It fails unless that page is the whole list.
func (p *pager) checkOnlyPage(ctx context.Context, page *listPage) error {
	count := len(page.rows)
	mayBeCut := count == p.limit || page.mayBeCapped()
	switch {
	case p.query.offset > 0: // The page was probably the top of the list, and not the rows that were asked for.
		return p.startOver(diagnose.OffsetIgnored)
	case page.offset > 0, page.total > count:
		return diagnose.New(diagnose.OffsetIgnored)
	case !mayBeCut:
		return nil
	case page.total == count:
		return p.checkTotalCountsTheList(ctx, page)
	case !p.knownUnpaged && !page.isBare:
		return diagnose.New(diagnose.OffsetIgnored)
	}

	// The table of operations says that this list has no pages, but it may be wrong, so try a higher limit.
	longer, _, err := p.fetch(ctx, 0, count+1)
	if err != nil {
		return err
	}
	if len(longer.rows) > count {
		return diagnose.New(diagnose.OffsetIgnored)
	}
	return nil
}

// checkTotalCountsTheList fails if the total shrinks with the page, since such a total says nothing of the end.
func (p *pager) checkTotalCountsTheList(ctx context.Context, page *listPage) error {
	shorter, _, err := p.fetch(ctx, 0, 1)
	if err != nil {
		return err
	}
	if totalsDiffer(page, shorter) {
		return diagnose.New(diagnose.OffsetIgnored)
	}
	return nil
}
