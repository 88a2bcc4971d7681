package steps

import "slices"

const (
	// minPaddedBody is the least room in which a page spends two lines on blank ones.
	minPaddedBody = 7
	// minRoomyHeight is the least in which a screen has room for its introduction, and for blank lines within it.
	minRoomyHeight = 20
	// noticeShare limits the notice to the frame's height divided by this.
	noticeShare = 3
)

// page is how most screens are arranged: fixed lines above and below a body that scrolls.
type page struct {
	top    []string
	body   pane
	bottom []string
}

// newPage adds the frame's notice to bottom, and gives the body all the height that is left.
func newPage(f Frame, top, body, bottom []string) page {
	if f.hasNotice() {
		bottom = slices.Concat(bottom, f.truncate(f.render(f.Notice), f.Height/noticeShare))
	}
	if f.Height-len(top)-len(bottom) >= minPaddedBody {
		top = slices.Concat([]string{""}, top)
		bottom = slices.Concat(bottom, []string{""})
	}
	return page{
		top:    top,
		body:   pane{lines: body, height: max(f.Height-len(top)-len(bottom), 1)},
		bottom: bottom,
	}
}

// newDensePage is newPage for a list that needs every line. It has no blank one at the bottom.
func newDensePage(f Frame, top, body, bottom []string) page {
	p := newPage(f, top, body, bottom)
	if isPadded := len(p.top) > len(top); isPadded {
		p.bottom = p.bottom[:len(p.bottom)-1]
		p.body.height++
	}
	return p
}

func (p page) view(f Frame, scroll scroller) []string {
	return p.viewWith(f, scroll.fit(p.body).view(f.Theme))
}

// viewWith is view for a body that has been scrolled already.
func (p page) viewWith(f Frame, body []string) []string {
	return f.clip(f.indent(slices.Concat(p.top, body, p.bottom)...))
}
