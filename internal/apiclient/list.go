package apiclient

import (
	"cmp"
	"context"
	"encoding/json"
	"net/http"
	"slices"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/planday"
)

// endlessCheckPage is the page at which to test for an endless list, if the list has neither ids nor a total.
const endlessCheckPage = 20

// Page is a part of a list.
type Page struct {
	Reply httpclient.Reply
	Body  []byte            // The reply's body, without blanks or a byte-order mark around it.
	Rows  []json.RawMessage // The rows in Body. A reply that is no list is its own single row.
	Total int               // How many rows the API counts from the first offset on, or zero if it does not say.
}

// Pages calls emit with each page of a list in turn, in constant memory. Either every row is emitted
// exactly once, or none is, or the error's Incomplete says where to go on.
//
// The list ends at an empty page whose offset is the total, or else at two empty pages in a row, since the total
// may be missing or stale. A 204 is an empty page, and so is a 400 or 404 past the end. Rows that moved or came twice,
// rows after an empty page, a reply that is no page, and fewer rows than the total all make the list incomplete.
//
// Some faults cannot be told from the end of a list:
//   - With no correct total: an empty reply in place of the last page, two empty pages in a row, or one just at the
//     wrong total.
//   - A server that ignores the offset, unless its one page has as many rows as the limit or a multiple of 50, and
//     the total does not agree.
//   - A server that caps the first page and then sends nothing, which passes for a total that is a little too high.
func (c Client) Pages(ctx context.Context, target string, emit func(Page) error) error {
	path, err := c.relativePath(target)
	if err != nil {
		return err
	}
	query, err := parseListQuery(path)
	if err != nil {
		return err
	}

	call := planday.NewCall(http.MethodGet, path)
	operation, _ := call.Operation() // Nothing is known of an unknown one's paging.
	p := &pager{
		client:       c,
		query:        query,
		emit:         emit,
		limit:        cmp.Or(query.limit, largestLimit(operation, call.Query)),
		knownUnpaged: operation.Paging == planday.NotPaged,
		resume:       diagnose.ListFacts{Offset: query.offset},
	}
	first, err := p.fetchFirst(ctx)
	if err != nil { // Nothing was emitted, so this is a failed call like any other.
		return err
	}
	if err := p.run(ctx, first); err != nil {
		failure := diagnose.From(err)
		failure.Incomplete = &p.resume
		return failure
	}
	return nil
}

// pager reads one list.
//
// A page may be short because the server capped it, so that the next row is at its end, or because rows were
// filtered out of it, so that the next row is further on.
// The pager always goes on from the end, which skips nothing, and holds a short page back
// until the next one shows whether the two overlap. So the emitted rows always stop at a known offset.
type pager struct {
	client       Client
	query        listQuery
	emit         func(Page) error
	limit        int  // It is settled once the first page has come.
	knownUnpaged bool // The table says that the list comes whole.

	pageCount    int
	longestPage  int // The most rows that the server has sent at once.
	totalChanged bool

	emittedRows int
	emittedIDs  recentIDs
	resume      diagnose.ListFacts
}

func (p *pager) run(ctx context.Context, page *listPage) error {
	if !page.isList {
		return p.emit(Page{Reply: page.reply, Body: page.body, Rows: []json.RawMessage{page.body}})
	}
	if page.isEmpty() {
		return p.emitEmptyList(ctx, page)
	}

	for {
		next, err := p.advance(ctx, page)
		if err != nil {
			return err
		}
		if next == nil {
			break
		}
		page = next
	}

	if counted := p.countedRows(page); p.emittedRows < counted {
		p.client.Notify(Notice{Kind: FewerRows, ExpectedRows: counted, ActualRows: p.emittedRows})
	}
	return nil
}

// advance emits a page that has rows, and returns the next such page, or nil at the end of the list.
func (p *pager) advance(ctx context.Context, page *listPage) (*listPage, error) {
	p.pageCount++
	p.longestPage = max(p.longestPage, len(page.rows))
	if page.isFull() {
		if err := p.emitUpTo(page, page.end()); err != nil {
			return nil, err
		}
	}

	next, err := p.fetchAfter(ctx, page)
	if err != nil {
		return nil, err
	}
	p.totalChanged = p.totalChanged || totalsDiffer(page, next)
	var endErr error
	if next.isEmpty() {
		endErr = p.checkEnd(ctx, page, next)
	}

	sharesRows := !next.isEmpty() && slices.Contains(page.contents, next.contents[0])
	if sharesRows || totalsDiffer(page, next) || endErr != nil || p.mayBeEndless(page) {
		page, err = p.readAgain(ctx, page, next)
		if err != nil {
			return nil, err
		}
	}
	isOffsetIgnored := !next.isEmpty() && slices.Equal(page.contents, next.contents)
	if !isOffsetIgnored && page.ids == nil && overlap(page.contents, next.contents) {
		return nil, diagnose.New(diagnose.RowsAmbiguous)
	}
	if err := p.emitUpTo(page, next.offset); err != nil {
		return nil, err
	}

	switch {
	case next.isEmpty():
		return nil, endErr
	case isOffsetIgnored:
		return nil, p.checkOnlyPage(ctx, page)
	case p.emittedIDs.hasAny(next.ids):
		return nil, p.startOver(diagnose.ListChanged)
	default:
		return next, nil
	}
}

// mayBeEndless guards against a server that ignores the offset, and whose rows hold something such as the time.
func (p *pager) mayBeEndless(page *listPage) bool {
	return p.pageCount == endlessCheckPage && page.ids == nil && page.end() > page.total
}

// readAgain asks for just the offsets between page and next, so the reply lacks the rows that both hold.
// It fails if the rows are no longer where they were.
func (p *pager) readAgain(ctx context.Context, page, next *listPage) (*listPage, error) {
	again, _, err := p.fetch(ctx, page.offset, len(page.rows))
	if err != nil {
		return nil, err
	}
	if !startsWith(page.contents, again.contents) {
		return nil, p.startOver(diagnose.ListChanged)
	}
	shared := page.contents[len(again.rows):]
	if !startsWith(next.contents, shared) || (page.isFull() && len(shared) > 0) {
		return nil, p.startOver(diagnose.ListChanged)
	}
	return again, nil
}

// emitUpTo emits a page that holds all the rows from its own offset up to end, unless that has been done.
func (p *pager) emitUpTo(page *listPage, end int) error {
	if p.resume.Offset == end {
		return nil
	}
	if !page.isEmpty() {
		emitted := Page{Reply: page.reply, Body: page.body, Rows: page.rows, Total: p.countedRows(page)}
		if err := p.emit(emitted); err != nil {
			return err
		}
	}
	p.emittedRows += len(page.rows)
	p.emittedIDs.add(page.ids)
	p.resume.Offset = end
	return nil
}

func (p *pager) emitEmptyList(ctx context.Context, page *listPage) error {
	if err := p.checkEnd(ctx, page, page); err != nil {
		return err
	}
	if len(page.body) == 0 {
		return nil
	}
	return p.emit(Page{Reply: page.reply, Body: page.body})
}

// countedRows returns how many rows the page's total promises from the first offset on.
func (p *pager) countedRows(page *listPage) int { return max(page.total-p.query.offset, 0) }

// startOver returns a failure from which the list cannot be resumed at any offset.
func (p *pager) startOver(kind diagnose.Kind) error {
	p.resume = diagnose.ListFacts{Offset: p.query.offset, StartOver: p.emittedRows > 0}
	return diagnose.New(kind)
}
