package flow

import (
	"cmp"
	"context"
	"sync"

	"planday-connect/internal/htmlpage"
)

// progress is how far an attempt has come, for the browsers that wait for a page.
type progress struct {
	mu      sync.Mutex
	changed chan struct{} // It is closed and replaced at every change.
	used    answer        // The latest that Run has taken.
	isHeld  bool
	outcome *htmlpage.Page // Nil until the attempt has ended.
}

func (p *progress) change(apply func()) {
	p.mu.Lock()
	defer p.mu.Unlock()

	apply()
	close(p.changed)
	p.changed = make(chan struct{})
}

func (p *progress) use(got answer) { p.change(func() { p.used = got }) }

func (p *progress) setHeld(isHeld bool) { p.change(func() { p.isHeld = isHeld }) }

// end keeps the first outcome that it is given.
func (p *progress) end(outcome htmlpage.Page) {
	p.change(func() { p.outcome = cmp.Or(p.outcome, &outcome) })
}

// isWaiting reports whether an answer could still be used.
func (p *progress) isWaiting() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.outcome == nil && !p.isHeld
}

// pageFor returns the page for the browser that brought an answer or, if there is none yet, a channel to wait on.
// Only the answer that was used may be told the outcome.
func (p *progress) pageFor(got answer) (*htmlpage.Page, <-chan struct{}) {
	p.mu.Lock()
	defer p.mu.Unlock()

	switch {
	case p.outcome == nil && !p.isHeld:
		return nil, p.changed
	case !got.isSameAs(p.used):
		return new(p.unusedPage()), nil
	case p.outcome == nil:
		return new(heldPage()), nil
	default:
		return p.outcome, nil
	}
}

func (p *progress) unusedPage() htmlpage.Page {
	if p.outcome == nil {
		return unusedAnswerPage("The sign-in already had an answer")
	}
	return unusedAnswerPage("The sign-in had ended")
}

// awaitPage waits until there is something to tell whoever brought an answer.
func (a *Attempt) awaitPage(ctx context.Context, got answer) (htmlpage.Page, error) {
	for {
		page, changed := a.progress.pageFor(got)
		if page != nil {
			return *page, nil
		}

		select {
		case <-changed:
		case <-got.noCode:
			return htmlpage.Page{}, errNoCode
		case <-ctx.Done():
			return htmlpage.Page{}, ctx.Err()
		}
	}
}

// NoteRevoked says that the connection which the attempt made has been revoked, so that a reload does not claim it.
func (a *Attempt) NoteRevoked() {
	a.progress.change(func() { a.progress.outcome = new(revokedPage()) })
}
