package apiclient

import (
	"context"
	"slices"

	"planday-connect/internal/diagnose"
)

// These are the pager's checks on a server that may not page as it should.
// Each makes a request of its own only once a page has given cause.

const (
	// pastAnyList is added to an offset to reach one at which no list has rows.
	pastAnyList = 100_000_000
	// pagesOnTrust is how many pages are read with no end in sight before the offset is put to the test.
	pagesOnTrust = 20
)

// keys returns what best tells a page's rows apart.
func (p *pager) keys(page *listPage) []fingerprint {
	if p.lacksIDs {
		return page.contents
	}
	return page.ids
}

// isOffsetIgnored tells a server that starts from the top each time from a list whose rows look alike.
func (p *pager) isOffsetIgnored(ctx context.Context, page *listPage) (bool, error) {
	if p.offsetWorks || len(page.rows) == 0 {
		return false, nil
	}
	isSuspect := p.looksLikeTheTop(page)
	if !isSuspect && !p.mayBeEndless() {
		return false, nil
	}

	beyond, err := p.fetch(ctx, page.offset+pastAnyList, page.limit)
	if isRefusal(err) {
		p.offsetWorks = true
		return false, nil
	}
	if err != nil && !isSuspect {
		return false, nil // Nothing speaks against the list, and a server may fail at such a depth.
	}
	if err != nil {
		return false, err
	}
	p.offsetWorks = len(beyond.rows) == 0
	return !p.offsetWorks, nil
}

// mayBeEndless reports whether it is time to rule out a list that is new at each request, whatever the offset.
// Its rows never repeat, so nothing else would stop it.
func (p *pager) mayBeEndless() bool {
	if p.endsUnpagedList() {
		return true
	}
	hasNoEnd := p.total == unstated || p.totalWrong
	return hasNoEnd && p.pages == pagesOnTrust
}

func (p *pager) looksLikeTheTop(page *listPage) bool {
	if p.previous == nil {
		return page.offset > 0 && page.paging.offset == 0
	}
	if len(p.previous.rows) > page.limit && !p.hasPaging {
		return true // The limit was ignored.
	}

	if p.lacksIDs {
		return 2*countShared(page.contents, p.previous.contents) > len(page.rows)
	}
	return slices.Contains(page.ids, p.previous.ids[0])
}

// endWithoutOffsets ends a list at the page that showed that its offset was ignored.
// It fails unless the rows before that page are the whole list.
func (p *pager) endWithoutOffsets(ctx context.Context, page *listPage) error {
	hasWrongRows := p.previous == p.first && p.first.offset > 0
	if p.previous == nil || hasWrongRows {
		return diagnose.New(diagnose.OffsetIgnored)
	}
	if err := p.releaseAll(); err != nil {
		return err
	}

	if p.isStatedEnd(page.offset) {
		return nil
	}
	if p.previous != p.first || p.total > page.offset {
		return diagnose.New(diagnose.OffsetIgnored)
	}
	return p.checkUncut(ctx)
}

// checkUncut fails if a limit or a cap may have cut the first page short of the whole list.
func (p *pager) checkUncut(ctx context.Context) error {
	count := len(p.first.rows)
	mayBeCut := p.first.isFull() || count == defaultPageSize || p.first.mayBeCapped()
	if !mayBeCut {
		return nil
	}
	if !p.knownUnpaged {
		return diagnose.New(diagnose.OffsetIgnored)
	}

	longer, err := p.fetch(ctx, 0, count+1)
	if err != nil && !isRefusal(err) {
		return err
	}
	if err != nil || len(longer.rows) > count {
		return diagnose.New(diagnose.OffsetIgnored)
	}
	return nil
}

// blankWasNoEnd fails a list whose rows go on after a blank page.
func (p *pager) blankWasNoEnd() error {
	if p.previous != nil && !p.previous.isFull() { // It may have reached into the page that failed.
		p.discardOffset()
	}
	return blankPageError()
}

// noteTotal takes in a page's total. If that has changed, rows may have moved across the page's offset.
func (p *pager) noteTotal(page *listPage) (changed bool) {
	total := page.paging.total
	changed = total != unstated && p.total != unstated && total != p.total
	if total != unstated {
		p.total = total
	}

	isExceeded := p.total != unstated && len(page.rows) > 0 && page.end() > p.total
	p.totalWrong = p.totalWrong || changed || isExceeded
	return changed
}

// repeatsRows reports whether a page without ids has rows of the full page before it, of which no two were alike.
func (p *pager) repeatsRows(page *listPage) bool {
	before := p.previous.contents
	return p.lacksIDs && p.previous.isFull() && allDiffer(before) && countShared(page.contents, before) > 0
}

// checkUnmoved reads the previous page again, and fails if its rows are no longer where they were.
func (p *pager) checkUnmoved(ctx context.Context, page *listPage) error {
	again, err := p.fetch(ctx, p.previous.offset, p.previous.limit)
	if err != nil {
		return err
	}
	p.lacksIDs = p.lacksIDs || again.ids == nil

	before := p.keys(p.previous)
	if len(again.rows) >= len(before) && agree(before, p.keys(again)) {
		return nil
	}
	if lastShared(p.keys(page), before) >= 0 {
		return p.listChanged(page)
	}
	return p.listChanged(again)
}

// listChanged fails the list, and moves resumeAt to where a page that was read
// after the change has the last of the emitted rows.
func (p *pager) listChanged(current *listPage) error {
	if err := p.releaseIfFull(); err != nil {
		return err
	}

	before := p.keys(p.previous)
	now := p.keys(current)
	kept := now[:lastShared(now, before)+1]
	hasSlid := len(kept) > 0 && slices.IsSortedFunc(kept, func(a, b fingerprint) int {
		return slices.Index(before, a) - slices.Index(before, b)
	})
	hasOtherRepeats := !p.lacksIDs && p.recent.hasAny(now[len(kept):])
	isCountable := p.previous.isFull() && !p.thins && allDiffer(before)
	// If emitted rows run to the end of the page, more of them may follow it.
	showsLast := len(kept) < len(now) || slices.Contains(kept, before[len(before)-1])

	if hasSlid && showsLast && isCountable && !hasOtherRepeats {
		p.resumeAt = current.offset + len(kept)
	} else {
		p.discardOffset()
	}
	return diagnose.New(diagnose.ListChanged)
}

// discardOffset is for when no offset parts the emitted rows from the rest.
func (p *pager) discardOffset() {
	p.resumeAt = p.query.offset
	p.startOver = p.emitted > 0
}

// releaseBefore emits the rows of a held page that lie before the next page.
func (p *pager) releaseBefore(ctx context.Context, next *listPage) error {
	if !p.held {
		return nil
	}
	if len(next.rows) == 0 || len(p.previous.rows) == p.previous.limit {
		return p.releaseAll()
	}

	count := overlapStart(p.previous.contents, next.contents)
	if count < len(p.previous.rows) && p.lacksIDs {
		var err error
		count, err = p.countRowsBefore(ctx, next)
		if err != nil {
			return err
		}
	}
	p.thins = p.thins || count < len(p.previous.rows)
	return p.release(count, next.offset)
}

// countRowsBefore asks the server how many of the held rows lie before the next page.
// Without ids, a row that is on both pages cannot be told from two that are alike.
func (p *pager) countRowsBefore(ctx context.Context, next *listPage) (int, error) {
	held := p.previous
	before, err := p.fetch(ctx, held.offset, len(held.rows))
	if err != nil {
		return 0, err
	}

	count := len(before.rows)
	isPrefix := count <= len(held.rows) && agree(before.contents, held.contents)
	if !isPrefix || !agree(held.contents[count:], next.contents) {
		return 0, diagnose.New(diagnose.RowsAmbiguous)
	}
	if count < len(held.rows) {
		return count, nil
	}

	// The same rows again prove nothing if the server ignores the limit.
	single, err := p.fetch(ctx, held.offset, 1)
	if err != nil {
		return 0, err
	}
	if len(single.rows) > 1 {
		return 0, diagnose.New(diagnose.RowsAmbiguous)
	}
	return count, nil
}
