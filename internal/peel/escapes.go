package peel

import (
	"encoding/json"
	"html"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

const containerLogOpening = `{"log":"`

var (
	htmlSigns      = []string{"&quot;", "&amp;", "&apos;", "&lt;", "&gt;", "&nbsp;", "&#"}
	backslashSigns = []string{`\"`, `\'`, `\n`, `\r`, `\u00`, `\x`, `\/`, `\&`, `\?`, `\=`}

	// A log may hold the escape character itself, or a spelling of it.
	colour       = lazyRegexp(`\x1b\[[0-9;?]*[A-Za-z]|\x1b\][^\a\x1b]*(?:\a|\x1b\\)|(?:\^\[|\\033|#033|←|␛)\[[0-9;]*m`)
	entity       = lazyRegexp(`&#?\w+;`)
	doubledQuote = lazyRegexp(`""\w+\\*""`)
	backtick     = lazyRegexp("`\"\\w+`\"")
	caret        = lazyRegexp(`\^(.)`)
)

// outsideQuotes returns a test for a line with one of the signs outside its strings.
// What is inside a string is a deeper layer, and is left until the string is opened.
func outsideQuotes(signs ...string) func(line string) bool {
	return func(line string) bool {
		return containsAny(line, signs...) && containsAny(withoutStrings(line), signs...)
	}
}

func hasStrayBytes(line string) bool { return !utf8.ValidString(line) }

func hasColours(line string) bool {
	return containsAny(line, "\x1b", "^[[", "033[", "←[", "␛[") && colour().MatchString(line)
}

func removeColours(line string) string { return colour().ReplaceAllString(line, "") }

// isInvisible reports whether r is one of the characters that come along when text is copied from a web page.
func isInvisible(r rune) bool {
	switch r {
	case 0, '\u00ad', '\u200b', '\u200e', '\u2060', '\ufeff':
		return true
	default:
		return false
	}
}

func hasInvisible(line string) bool { return strings.ContainsFunc(line, isInvisible) }

func removeInvisible(line string) string {
	return strings.Map(func(r rune) rune {
		if isInvisible(r) {
			return -1
		}
		return r
	}, line)
}

// isContainerLog recognises Docker's log, which makes an object of each line that a program prints.
func isContainerLog(line string) bool {
	prefix, record, found := strings.Cut(line, containerLogOpening)
	return found && !strings.ContainsAny(prefix, `"'{`) && strings.Contains(record, `"stream":"`)
}

func containerLogMessage(line string) string {
	var record struct{ Log string }
	start := strings.Index(line, containerLogOpening)
	if err := json.NewDecoder(strings.NewReader(line[start:])).Decode(&record); err != nil {
		return line
	}
	return line[:start] + record.Log
}

func hasShellQuotes(line string) bool { return containsAny(line, `'\''`, `'"'"'`) }

func removeShellQuotes(line string) string {
	return strings.NewReplacer(`'\''`, `'`, `'"'"'`, `'`, `'`, "").Replace(line)
}

// hasDoubledQuotes recognises CSV, and the verbatim strings of C# and Visual Basic.
func hasDoubledQuotes(line string) bool {
	return strings.Contains(line, `""`) && doubledQuote().MatchString(line)
}

func undoubleQuotes(line string) string {
	return strings.NewReplacer(`""`, `"`, `"`, "").Replace(line)
}

// unescapeHTML takes only entities with their semicolon, so that &region= in an address stays as it is.
func unescapeHTML(line string) string {
	return entity().ReplaceAllStringFunc(line, html.UnescapeString)
}

func removeCarets(line string) string { return caret().ReplaceAllString(line, "$1") }

func hasBackticks(line string) bool {
	return strings.Contains(line, "`\"") && backtick().MatchString(line)
}

func removeBackticks(line string) string {
	return strings.NewReplacer("`\"", `"`, "`r", "", "`n", "\n", "``", "`").Replace(line)
}

// restoreLineEnds undoes what Spring, Apache HttpClient and syslog write for a line break.
func restoreLineEnds(line string) string {
	return strings.NewReplacer("<EOL>", "\n", `[\r]`, "", `[\n]`, "\n", "#015", "", "#012", "\n").Replace(line)
}

// straighten undoes a word processor's quotes and no-break spaces.
func straighten(line string) string {
	return strings.NewReplacer(
		"\u201c", `"`,
		"\u201d", `"`,
		"\u201e", `"`,
		"\u2018", "'",
		"\u2019", "'",
		"\u00a0", " ",
	).Replace(line)
}

// unescapeBackslashes undoes the escapes of JSON, of most languages and of a shell. It keeps any other.
func unescapeBackslashes(s string) string {
	if !strings.Contains(s, `\`) {
		return s
	}
	var out strings.Builder
	for {
		before, rest, found := strings.Cut(s, `\`)
		out.WriteString(before)
		if !found {
			return out.String()
		}
		decoded, size := decodeBackslash(rest)
		out.WriteString(decoded)
		s = rest[size:]
	}
}

// decodeBackslash decodes what follows a backslash.
func decodeBackslash(s string) (decoded string, size int) {
	switch b := byteAt(s, 0); {
	case b == 'n':
		return "\n", 1
	case b == 'r':
		return "\r", 1
	case b == 't':
		return "\t", 1
	case b == 'u':
		return decodeUnicode(s)
	case b == 'x' && isHex(byteAt(s, 1)) && isHex(byteAt(s, 2)):
		n, _ := strconv.ParseUint(s[1:3], 16, 8) // The digits were just checked.
		return string([]byte{byte(n)}), len("x00")
	case isAnyOf(b, "\"'`\\/&?=${}"):
		return s[:1], 1
	default:
		return `\`, 0
	}
}

func decodeUnicode(s string) (decoded string, size int) {
	const length = len("u0000")
	first, ok := codeUnit(s)
	if !ok {
		return `\`, 0
	}
	if utf16.IsSurrogate(first) && byteAt(s, length) == '\\' {
		if second, ok := codeUnit(s[length+1:]); ok {
			return string(utf16.DecodeRune(first, second)), 2*length + 1
		}
	}
	return string(first), length
}

func codeUnit(s string) (rune, bool) {
	const digits = 4
	hex := window(s, 1, digits)
	n, err := strconv.ParseUint(hex, 16, 16)
	return rune(n), err == nil && len(hex) == digits && s[0] == 'u'
}
