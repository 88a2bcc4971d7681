package peel

import (
	"cmp"
	"net/http"
	"net/url"
	"strings"
)

// readCurlCommand rewrites a curl command that posts data as the request it would send, and opens that.
func readCurlCommand(s *scanner, i int) int {
	if s.word != "curl" {
		return i
	}
	start := i + len(s.word)
	if strings.HasPrefix(s.text[start:], ".exe") {
		start += len(".exe")
	}
	if !isBlank(s.at(start)) {
		return i
	}

	args, end := shellWords(s.text, start)
	s.spend(end - start)
	request, ok := curlRequest(args)
	if !ok {
		return i
	}
	s.open(request, "a curl command")
	return end
}

func curlRequest(args []string) (request string, ok bool) {
	var method, address string
	var head, data []string
	for i := 0; i < len(args); i++ {
		arg := args[i]
		if strings.Contains(arg, "://") && isTarget(arg) {
			address = arg
		}
		if i+1 == len(args) {
			break
		}
		switch arg {
		case "-X", "--request":
			i++
			method = args[i]
		case "-H", "--header":
			i++
			head = append(head, args[i])
		case "--oauth2-bearer":
			i++
			head = append(head, "Authorization: Bearer "+args[i])
		case "-d", "--data", "--data-raw", "--data-binary", "--json":
			i++
			data = append(data, args[i])
		case "--data-urlencode", "-F", "--form":
			i++
			name, value, _ := strings.Cut(args[i], "=")
			data = append(data, name+"="+url.QueryEscape(strings.Trim(value, `"`)))
		}
	}

	if len(data) > 0 {
		method = cmp.Or(method, http.MethodPost)
	}
	requestLine := cmp.Or(method, http.MethodGet) + " " + address
	return requestLine + "\n\n" + strings.Join(head, "\n") + "\n\n" + strings.Join(data, "&"), address != ""
}

// shellWords splits the command at i into its arguments, over as many lines as it is continued on.
func shellWords(text string, i int) (words []string, end int) {
	for {
		i = skip(text, i, isBlank)
		afterMark := skip(text, i+1, isBlank)
		switch {
		case i >= len(text), isAnyOf(text[i], "\n|;"):
			return words, i
		case isAnyOf(text[i], "\\^`") && byteAt(text, afterMark) == '\n':
			i = afterMark + 1
		default:
			var word string
			word, i = shellWord(text, i)
			words = append(words, word)
		}
	}
}

func shellWord(text string, i int) (word string, end int) {
	var out strings.Builder
	for i < len(text) && !isSpace(text[i]) {
		length := 0
		if isQuote(text[i]) {
			closing, _ := closingQuote(text, i)
			length = closing - i
		}
		if length == 0 || i+length == len(text) {
			out.WriteByte(text[i])
			i++
			continue
		}
		out.WriteString(unquote(text, i, length+1))
		i += length + 1
	}
	return out.String(), i
}
