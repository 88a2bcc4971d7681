package extract

import (
	"encoding/json"
	"html"
	"strconv"
	"strings"
	"unicode/utf8"

	"planday-connect/internal/text"
)

// An escape is a way of writing characters. It is undone on a line that has one of its signs.
type escape struct {
	name  string
	signs []string
	undo  func(line string) string
	// A sign inside a string belongs to a deeper layer, and is left until that string is opened.
	isOutsideStrings bool
}

// escapes are tried in this order, and from the top again after each that applies.
var escapes = []escape{
	{name: "terminal colours", signs: []string{"\x1b", "^[[", "033[", "←[", "␛["}, undo: removeColours},
	{name: "invisible characters", signs: invisibles, undo: removeInvisibles},
	{name: "a container's log", signs: []string{containerLogOpening}, undo: containerLogMessage},
	{name: "shell quoting", signs: []string{`'\''`, `'"'"'`}, undo: replacing(`'\''`, `'`, `'"'"'`, `'`, `'`, "")},
	{name: "doubled quotes", signs: []string{`""`}, undo: undoubleQuotes},
	{name: "PowerShell escapes", signs: []string{"`\""}, undo: removeBackticks},
	{
		name:             "HTML escapes",
		signs:            []string{"&quot;", "&amp;", "&apos;", "&lt;", "&gt;", "&nbsp;", "&#"},
		undo:             unescapeHTML,
		isOutsideStrings: true,
	},
	{name: "shell escapes", signs: []string{`^"`, `^&`}, undo: removeCarets, isOutsideStrings: true},
	{
		name:             "spelled-out line ends", // By Spring, Apache HttpClient and syslog.
		signs:            []string{"<EOL>", `[\n]`, "#012"},
		undo:             replacing("<EOL>", "\n", `[\r]`, "", `[\n]`, "\n", "#015", "", "#012", "\n"),
		isOutsideStrings: true,
	},
	{
		name:             "backslash escapes",
		signs:            []string{`\"`, `\'`, `\n`, `\r`, `\u00`, `\x`, `\/`, `\&`, `\?`, `\=`},
		undo:             unescapeBackslashes,
		isOutsideStrings: true,
	},
	{
		name:             "typographic quotes",
		signs:            []string{"“", "”", "‘", "\u00a0"},
		undo:             replacing("“", `"`, "”", `"`, "„", `"`, "‘", "'", "’", "'", "\u00a0", " "),
		isOutsideStrings: true,
	},
}

const containerLogOpening = `{"log":"`

// invisibles come along when text is copied from a web page.
var invisibles = []string{"\x00", "\u00ad", "\u200b", "\u200e", "\u2060", "\ufeff"}

var (
	// A log may hold the escape character itself, or a spelling of it.
	colour       = lazyRegexp(`\x1b\[[0-9;?]*[A-Za-z]|\x1b\][^\a\x1b]*(?:\a|\x1b\\)|(?:\^\[|\\033|#033|←|␛)\[[0-9;]*m`)
	entity       = lazyRegexp(`&#?\w+;`)
	doubledQuote = lazyRegexp(`""\w+\\*""`)
	backtick     = lazyRegexp("`\"\\w+`\"")
	caret        = lazyRegexp(`\^(.)`)
	backslash    = lazyRegexp(`(?:\\u[[:xdigit:]]{4})+|\\x[[:xdigit:]]{2}|\\[nrt"'\x60\\/&?=${}]`)
)

// undoEscape undoes the outermost escape of a line and names it. The name is empty if there is none.
func undoEscape(line string) (unescaped, name string) {
	if !mayHoldEscape(line) {
		return line, ""
	}
	if !utf8.ValidString(line) {
		return text.FromWindows1252(line), Windows1252
	}
	for _, e := range escapes {
		if !containsAny(line, e.signs...) || (e.isOutsideStrings && !containsAny(withoutStrings(line), e.signs...)) {
			continue
		}
		if unescaped := e.undo(line); unescaped != line {
			return unescaped, e.name
		}
	}
	return line, ""
}

// mayHoldEscape spares most lines the search for each sign.
func mayHoldEscape(line string) bool {
	isPlain := func(b byte) bool {
		return b >= ' ' && b < utf8.RuneSelf && b != '\\' && b != '^' && b != '`' && b != '#' && b != ';' && b != '<'
	}
	return !all(line, isPlain) || containsAny(line, `""`, `'"'`, containerLogOpening)
}

func replacing(oldAndNew ...string) func(string) string {
	return func(line string) string { return strings.NewReplacer(oldAndNew...).Replace(line) }
}

func removeColours(line string) string { return colour().ReplaceAllString(line, "") }
func removeCarets(line string) string  { return caret().ReplaceAllString(line, "$1") }

func removeInvisibles(line string) string {
	for _, invisible := range invisibles {
		line = strings.ReplaceAll(line, invisible, "")
	}
	return line
}

// containerLogMessage reads Docker's log, which makes an object of each line that a program prints.
func containerLogMessage(line string) string {
	var record struct{ Log, Stream string }
	start := strings.Index(line, containerLogOpening)
	err := json.NewDecoder(strings.NewReader(line[start:])).Decode(&record)
	if err != nil || record.Stream == "" || strings.ContainsAny(line[:start], `"'{`) {
		return line
	}
	return line[:start] + record.Log
}

// undoubleQuotes reads CSV, and the verbatim strings of C# and Visual Basic.
func undoubleQuotes(line string) string {
	if !doubledQuote().MatchString(line) {
		return line
	}
	return strings.NewReplacer(`""`, `"`, `"`, "").Replace(line)
}

func removeBackticks(line string) string {
	if !backtick().MatchString(line) {
		return line
	}
	return strings.NewReplacer("`\"", `"`, "`r", "", "`n", "\n", "``", "`").Replace(line)
}

// unescapeHTML takes only entities with their semicolon, so that &region= in an address stays as it is.
func unescapeHTML(line string) string {
	return entity().ReplaceAllStringFunc(line, html.UnescapeString)
}

// unescapeBackslashes undoes the escapes of JSON, of most languages and of a shell. It keeps any other.
func unescapeBackslashes(s string) string {
	if !strings.Contains(s, `\`) {
		return s
	}
	return backslash().ReplaceAllStringFunc(s, func(escaped string) string {
		decoded := escaped[1:]
		switch escaped[1] {
		case 'u': // Only JSON's parser joins surrogates.
			_ = json.Unmarshal([]byte(`"`+escaped+`"`), &decoded) // The pattern allows only what is valid.
		case 'x', 'n', 'r', 't':
			decoded, _ = strconv.Unquote(`"` + escaped + `"`) // Likewise.
		}
		return decoded
	})
}
