package steps

// Chrome is which of the window's own lines are drawn around a screen. Each is one row.
type Chrome int

// The kinds of chrome, the fullest first.
const (
	HeaderAndFooter Chrome = iota
	FooterOnly
	NoChrome
)

// Height returns the rows that it takes.
func (c Chrome) Height() int {
	switch c {
	case HeaderAndFooter:
		return 2
	case FooterOnly:
		return 1
	default:
		return 0
	}
}

// window is the size of the terminal.
type window struct{ width, height int }

func (f Frame) window() window { return window{width: f.Width, height: f.Height + f.Chrome.Height()} }
