package apiclient

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"net/http"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
)

const (
	// maxIdlePages is how many pages in a row may yield nothing before the list is given up.
	maxIdlePages = 60
	// emptyPagesToEnd is how many empty pages in a row end a list that has shown that one may not.
	emptyPagesToEnd = 3
)

// Page is a part of a list.
type Page struct {
	Body  []byte            // The reply, less any rows that the next page holds too.
	Rows  []json.RawMessage // The rows in Body. A reply that is no list is its own single row.
	Total int               // How many rows the API counts from the first offset on, or zero if it is not believed.
}

// Pages calls emit with each page of a list in turn, in constant memory. Either every row is emitted
// exactly once, or the error's Incomplete says where to go on.
func (c Client) Pages(ctx context.Context, target string, emit func(Page) error) error {
	path, err := c.relativePath(target)
	if err != nil {
		return err
	}
	query, err := parseListQuery(target)
	if err != nil {
		return err
	}

	call := planday.NewCall(http.MethodGet, path)
	operation, _ := call.Operation() // Nothing is known of an unknown one's paging.
	p := &pager{
		api:          c,
		query:        query,
		emit:         emit,
		limit:        cmp.Or(query.limit, largestLimit(operation, call.Query)),
		knownUnpaged: operation.Paging == planday.NotPaged,
		resumeAt:     query.offset,
		total:        unstated,
	}
	if err := p.run(ctx); err != nil {
		failure := diagnose.From(err)
		failure.Incomplete = &diagnose.ListFacts{Offset: p.resumeAt, StartOver: p.startOver}
		return failure
	}
	return nil
}

// pager reads one list.
//
// A short page may be capped, so that the next row is at its end, or thinned after it was sliced, so that the
// next row is further on. The pager always goes on from the end, which skips nothing, and holds the page back
// until the next one shows which rows the two share. So what has been emitted always stops at a known offset.
type pager struct {
	api   Client
	query listQuery
	emit  func(Page) error
	limit int // It is settled once the first page has come.

	knownUnpaged bool // The table says that the list comes whole.
	lastStatus   int  // Of the latest request, or zero if it got no reply.

	emitted   int  // Rows so far.
	resumeAt  int  // The offset that parts the emitted rows from the rest.
	startOver bool // There is no such offset any more, and resumeAt is the first one.
	recent    recentIDs

	first      *listPage
	previous   *listPage // The latest page that had rows.
	held       bool      // It has not been emitted.
	pages      int       // So far.
	idlePages  int       // In a row, with nothing emitted.
	emptyPages int       // In a row.
	sawBlank   bool      // One of them was blank, which is fine only past the end.

	// What the server has shown of itself so far.
	total       int // The latest one stated.
	totalWrong  bool
	hasPaging   bool
	lacksIDs    bool
	thins       bool
	offsetWorks bool
	widestPage  int
}

func (p *pager) run(ctx context.Context) error {
	offset := p.query.offset
	for p.idlePages < maxIdlePages {
		p.pages++
		p.idlePages++
		page, err := p.fetchNext(ctx, offset)
		if err != nil {
			return p.stopAt(offset, err)
		}

		done, err := p.take(ctx, page)
		if err != nil {
			return err
		}
		if done {
			return p.finish()
		}
		offset = p.offsetAfter(page)
	}
	return diagnose.Newf(diagnose.ListEndsEarly, "the API sent %d pages in a row with no new rows", maxIdlePages)
}

func (p *pager) fetch(ctx context.Context, offset, limit int) (*listPage, error) {
	reply, err := p.api.Call(ctx, http.MethodGet, p.query.address(offset, limit), nil)
	p.lastStatus = reply.Status
	if err != nil {
		return nil, err
	}
	page, err := parseListPage(reply, p.api.Web.Trace.Secrets.Text)
	if err != nil {
		return nil, err
	}
	page.offset = offset
	page.limit = limit

	isWholeReply := p.first == nil && offset == 0 && page.paging.total <= 0
	if !page.isList && !isWholeReply {
		return nil, diagnose.Newf(diagnose.BadReply, "a page has no list in its data")
	}
	// Such a page has failed. If it passed for one whose rows are all left out, they would be skipped.
	if page.isBlank() && offset < p.total {
		return nil, blankPageError()
	}
	return page, nil
}

func blankPageError() error {
	return diagnose.Newf(diagnose.BadReply, "a page before the end of the list is blank")
}

// stopAt ends the list at a page that could not be had.
func (p *pager) stopAt(offset int, cause error) error {
	mayBeEnd := p.isStatedEnd(offset) || p.endsUnpagedList()
	if mayBeEnd && isRefusal(cause) {
		return p.finish() // Some servers refuse an offset past the last row.
	}
	if err := p.releaseIfFull(); err != nil {
		return err
	}
	return cause
}

func isRefusal(err error) bool {
	return diagnose.Is(err, diagnose.APIRejected) || diagnose.Is(err, diagnose.APINotFound)
}

// take deals with the next page, and reports whether the list ends with it.
func (p *pager) take(ctx context.Context, page *listPage) (done bool, err error) {
	if p.first == nil {
		p.first = page
	}
	if !page.isList {
		p.emitted++
		return true, p.emit(Page{Body: page.body, Rows: []json.RawMessage{page.body}})
	}
	p.lacksIDs = p.lacksIDs || page.ids == nil
	p.hasPaging = p.hasPaging || page.paging.present

	ignored, err := p.isOffsetIgnored(ctx, page)
	if err != nil {
		return false, err
	}
	if ignored {
		return true, p.endWithoutOffsets(ctx, page)
	}
	if p.sawBlank && len(page.rows) > 0 {
		return false, p.blankWasNoEnd()
	}
	totalChanged := p.noteTotal(page)
	if p.previous != nil && (totalChanged || p.repeatsRows(page)) {
		if err := p.checkUnmoved(ctx, page); err != nil {
			return false, err
		}
	}
	if err := p.releaseBefore(ctx, page); err != nil {
		return false, err
	}

	if len(page.rows) == 0 {
		return p.takeEmpty(page)
	}
	return p.takeRows(page)
}

func (p *pager) takeRows(page *listPage) (done bool, err error) {
	if !p.lacksIDs && p.recent.hasAny(page.ids) {
		return false, p.listChanged(page)
	}
	p.thins = p.thins || p.emptyPages > 0
	p.emptyPages = 0

	done = p.isLastPage(page)
	p.previous = page
	p.held = true
	p.widestPage = max(p.widestPage, len(page.rows))

	// A first page from the middle of a list waits too: a server that ignores offsets sends the wrong one.
	isUnproven := page == p.first && page.offset > 0
	if len(page.rows) != page.limit || isUnproven {
		return done, nil
	}
	return done, p.release(len(page.rows), page.end())
}

// isLastPage reports whether a page with rows ends the list beyond doubt.
func (p *pager) isLastPage(page *listPage) bool {
	if p.endsLargeList(page) {
		return true
	}
	if page.isFull() || page.mayBeCapped() {
		return false // Whatever the total says: it may be stale, or count just this page.
	}
	if !p.hasPaging && len(page.rows) < page.limit {
		return !p.mayHideCap(page)
	}
	if !p.hasPaging {
		return page.isBare
	}
	isAsLongAsBefore := p.previous != nil && len(page.rows) == len(p.previous.rows)
	return p.isStatedEnd(page.end()) && !isAsLongAsBefore
}

// isStatedEnd reports whether the total says that the list ends at offset, and nothing speaks against it.
func (p *pager) isStatedEnd(offset int) bool {
	return offset == p.total && !p.totalWrong && !p.thins
}

func (p *pager) takeEmpty(page *listPage) (done bool, err error) {
	p.emptyPages++
	if p.hasPaging && page.isBlank() {
		p.sawBlank = true
	}
	if p.offsetAfter(page) < p.total {
		return false, nil
	}
	if p.thins || p.totalWrong {
		return p.emptyPages >= emptyPagesToEnd, nil
	}

	reach := p.query.offset
	if p.previous != nil {
		reach = p.previous.offset + p.pageSpan()
	}
	if p.total > reach {
		return false, diagnose.New(diagnose.ListEndsEarly)
	}
	return true, nil
}

// offsetAfter never skips a row: an empty page spans at least as much as the server has sent at once.
func (p *pager) offsetAfter(page *listPage) int {
	if len(page.rows) == 0 {
		return page.offset + max(p.widestPage, 1)
	}
	return page.end()
}

// release emits the first count rows of the held page, which are all that lie before the offset end.
func (p *pager) release(count, end int) error {
	p.held = false
	if count == 0 {
		return nil
	}

	page := p.previous.firstRows(count)
	page.Total = p.expectedRows()
	if err := p.emit(page); err != nil {
		return err
	}

	p.emitted += count
	p.resumeAt = end
	p.idlePages = 0
	if !p.lacksIDs {
		p.recent.add(p.previous.ids[:count])
	}
	return nil
}

func (p *pager) releaseAll() error {
	if !p.held {
		return nil
	}
	return p.release(len(p.previous.rows), p.previous.end())
}

// releaseIfFull emits a held page if its end is known without the page after it.
func (p *pager) releaseIfFull() error {
	if !p.held || !p.previous.isFull() {
		return nil
	}
	return p.releaseAll()
}

func (p *pager) expectedRows() int {
	if p.totalWrong {
		return 0
	}
	return max(p.total-p.query.offset, 0)
}

func (p *pager) finish() error {
	if err := p.releaseAll(); err != nil {
		return err
	}
	if p.emitted < p.expectedRows() {
		p.api.Notify(fmt.Sprintf("the API counts %s but sent %d, though every offset was read",
			text.Count(p.expectedRows(), "row"), p.emitted))
	}
	if p.emitted == 0 && p.first != nil && len(p.first.body) > 0 {
		return p.emit(Page{Body: p.first.body})
	}
	return nil
}
