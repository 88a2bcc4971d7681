package peel

import "planday-connect/internal/text"

// To add a carrier, write one function and give it a row in one of the three tables here. Then add the
// function that puts it on to the carriers of the property test in package inspect. The scanner sees to
// the rest: the depth, the order of the layers, saying what was peeled off, and learning its secrets.

// The carriers that other code refers to.
const (
	Windows1252     = "Windows-1252"
	PercentEncoding = "percent-encoding"
	HTTP            = "HTTP"

	linePrefixes = "line prefixes"
)

// An escape is a way of writing characters. It is undone a line at a time.
type escape struct {
	name   string
	isIn   func(line string) bool // Whether this is the line's outermost layer.
	remove func(line string) string
}

// escapes are tried in this order, and from the top again after each that applies.
var escapes = []escape{
	{Windows1252, hasStrayBytes, text.FromWindows1252},
	{"terminal colours", hasColours, removeColours},
	{"invisible characters", hasInvisible, removeInvisible},
	{"a container's log", isContainerLog, containerLogMessage},
	{"PHP's serialize", isSerialized, unserialize},
	{"type marks", hasTypeMarks, removeTypeMarks},
	{"shell quoting", hasShellQuotes, removeShellQuotes},
	{"doubled quotes", hasDoubledQuotes, undoubleQuotes},
	{"HTML escapes", outsideQuotes(htmlSigns...), unescapeHTML},
	{"shell escapes", outsideQuotes(`^"`, `^&`), removeCarets},
	{"PowerShell escapes", hasBackticks, removeBackticks},
	{"spelled-out line ends", outsideQuotes("<EOL>", `[\n]`, "#012"), restoreLineEnds},
	{"backslash escapes", outsideQuotes(backslashSigns...), unescapeBackslashes},
	{"typographic quotes", outsideQuotes("\u201c", "\u201d", "\u2018", "\u00a0"), straighten},
}

// A margin is what stands around or before several lines, and only shows when they are compared.
type margin struct {
	name   string
	remove func(lines []line) []edit
}

// An edit gives the text of a line without its margin.
type edit struct {
	index int
	text  string
}

var margins = []margin{
	{"quoted-printable", removeQuotedPrintable},
	{"HTML tags", removeCodeTags},
	{"quotes", removeOuterQuotes},
	{"mail quoting", removeMailQuoting},
	{"a table", removeBars},
	{"a drawn box", removeBox},
	{linePrefixes, removePrefixes},
	{"a Markdown fence", removeFences},
}

// A reader is tried at each word and punctuation mark. It calls s.add for what it recognises there, or s.open
// for text that it has decoded, and returns where it stopped. It returns i to leave the place to the others.
type reader func(s *scanner, i int) (end int)

// readers returns the readers in the order they are tried. It is a function because they lead back to it.
func readers() (atWord, atMark []reader) {
	atWord = []reader{
		readTable,
		readPercentEncoded,
		readCurlCommand,
		readRequestLine,
		readStatus,
		readForm,
		readPairs,
		readLoneParameter,
		readBearer,
		readBase64,
		readJWT,
		readErrorMention,
	}
	atMark = []reader{
		readPercentEncoded,
		readQuery,
		readObject,
		readQuoted,
		readXML,
	}
	return atWord, atMark
}
