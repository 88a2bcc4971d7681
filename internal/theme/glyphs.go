package theme

// Glyphs are the symbols. Each state has its own, so that none depends on colour.
type Glyphs struct {
	Pass, Warn, Fail, Skip string
	On, Off, Pointer, Dot  string
	Rule, Bar, More, Less  string
	Ellipsis, Bullet       string
	Across, UpDown, Arrows string
	Underline              string
	Full, Empty            string // The parts of a meter.
	NoteBelow, NoteBeside  string // Before a note, with the space that follows.
	Spinner                []string
}

var unicodeGlyphs = Glyphs{
	Pass:       "✓",
	Warn:       "!",
	Fail:       "✗",
	Skip:       "–",
	On:         "●",
	Off:        "○",
	Pointer:    "›",
	Dot:        "·",
	Rule:       "─",
	Bar:        "┃",
	More:       "↓",
	Less:       "↑",
	Ellipsis:   "…",
	Bullet:     "•",
	Across:     "←→",
	UpDown:     "↑↓",
	Arrows:     "↑↓←→",
	Underline:  "━",
	Full:       "█",
	Empty:      "░",
	NoteBelow:  "└ ",
	NoteBeside: "│ ",
	Spinner:    []string{"◐", "◓", "◑", "◒"},
}

var asciiGlyphs = Glyphs{
	Pass:       "+",
	Warn:       "!",
	Fail:       "X",
	Skip:       "-",
	On:         "x",
	Off:        ".",
	Pointer:    ">",
	Dot:        "-",
	Rule:       "-",
	Bar:        "|",
	More:       "v",
	Less:       "^",
	Ellipsis:   "...",
	Bullet:     "*",
	Across:     "left/right",
	UpDown:     "up/down",
	Arrows:     "arrows",
	Underline:  "=",
	Full:       "#",
	Empty:      ".",
	NoteBelow:  "- ",
	NoteBeside: "| ",
	Spinner:    []string{"|", "/", "-", `\`},
}
