package extract

import "slices"

// pythonFrame matches the line of a traceback that names a function.
var pythonFrame = lazyRegexp(`^File "[^"]*", line \d+, in (\S+)\s*$`)

// readFrame passes over a frame of Python's traceback. The line under it is source, whose names are not data.
func readFrame(s *scanner, i int) int {
	if s.word != "File" {
		return i
	}
	match := pythonFrame().FindStringSubmatch(s.restOfLine(i, maxSpacedLength))
	if match == nil {
		return i
	}
	if match[1] == "refresh_token" { // In requests-oauthlib and Authlib alike.
		s.refreshFrame = s.row + 1
	}
	if next := s.row + 1; next < len(s.lines) && s.lines[next].indent() > s.lines[s.row].indent() {
		return s.lineEnd(s.starts[next])
	}
	return s.lineEnd(i)
}

// endsRefresh reports whether the current line is the last of a traceback through a refresh.
func (s *scanner) endsRefresh() bool {
	frame := s.refreshFrame
	s.refreshFrame = 0
	return frame > 0 && s.staysIndented(frame-1)
}

// staysIndented reports whether the lines from row up to the current one are of one traceback or printed object.
func (s *scanner) staysIndented(row int) bool {
	return !slices.ContainsFunc(s.lines[row:s.row], func(l line) bool { return l.text != "" && l.indent() == 0 })
}
