package extract

import (
	"cmp"
	"encoding/base64"
	"net/http"
	"net/url"
	"slices"
	"strings"
)

// Curl is the request that a curl command would send.
type Curl struct {
	Method  string
	Address string
	Headers []string
	Data    []string

	contentType string // The one that its options imply, unless that is a form.
	user        string // With the password.
}

// curlContentTypes are the types of body that curl sends for the options that send no form.
var curlContentTypes = map[string]string{"json": "application/json", "form": "multipart/form-data"}

// IsCurl reports whether word is the name of that program.
func IsCurl(word string) bool { return word == "curl" || word == "curl.exe" }

// ParseCurl reads the arguments of a curl command. It passes over those that it does not know.
func ParseCurl(args []string) Curl {
	var c Curl
	var isGet bool
	implied := http.MethodGet
	for i := 0; i < len(args); i++ {
		option, value := curlOption(args[i])
		takeValue := func() string {
			if value == "" && i+1 < len(args) {
				i++
				return args[i]
			}
			return value
		}
		c.contentType = cmp.Or(curlContentTypes[option], c.contentType)
		switch option {
		case "user":
			c.user = takeValue()
		case "request":
			c.Method = takeValue()
		case "get":
			isGet = true
		case "upload-file":
			implied = http.MethodPut
		case "header":
			c.Headers = append(c.Headers, takeValue())
		case "oauth2-bearer":
			c.Headers = append(c.Headers, "Authorization: Bearer "+takeValue())
		case "data", "data-raw", "data-binary", "data-ascii", "json":
			implied = http.MethodPost
			c.Data = append(c.Data, takeValue())
		case "data-urlencode", "form":
			implied = http.MethodPost
			name, content, _ := strings.Cut(takeValue(), "=")
			c.Data = append(c.Data, name+"="+url.QueryEscape(strings.Trim(content, `"`)))
		default:
			if address := cmp.Or(value, args[i]); strings.Contains(address, "://") && isTarget(address) {
				c.Address = address
			}
		}
	}
	if isGet {
		implied = http.MethodGet
	}
	c.Method = cmp.Or(c.Method, implied)
	return c
}

// sentHeaders adds to the given headers those that curl makes itself, unless a given one replaces them.
func (c Curl) sentHeaders() []string {
	headers := slices.Clone(c.Headers)
	given := strings.ToLower(strings.Join(c.Headers, "\n"))
	if c.contentType != "" && !strings.Contains(given, "content-type:") {
		headers = append(headers, "Content-Type: "+c.contentType)
	}
	if c.user != "" && !strings.Contains(given, "authorization:") {
		headers = append(headers, "Authorization: Basic "+base64.StdEncoding.EncodeToString([]byte(c.user)))
	}
	return headers
}

// curlOption returns the long name of an option, and any value that is joined to it.
func curlOption(word string) (name, value string) {
	if long, ok := strings.CutPrefix(word, "--"); ok {
		name, value, _ = strings.Cut(long, "=")
		return name, value
	}
	const switches = "fgikLsSv" // They take no value, so another option may follow in the same word.
	letters, ok := strings.CutPrefix(word, "-")
	letters = strings.TrimLeft(letters, switches)
	if !ok || letters == "" {
		return "", ""
	}
	longNames := map[byte]string{
		'X': "request", 'G': "get", 'T': "upload-file", 'H': "header", 'd': "data", 'F': "form", 'u': "user",
	}
	return longNames[letters[0]], letters[1:]
}

// readCurlCommand rewrites a curl command as the request that it would send, and scans that.
func readCurlCommand(s *scanner, i int) int {
	if s.word != "curl" {
		return i
	}
	args, end := shellWords(s.text, i)
	s.spend(end - i)
	c := ParseCurl(args[1:])
	if !IsCurl(args[0]) || c.Address == "" {
		return i
	}
	head := slices.Concat([]string{c.Method + " " + c.Address}, c.sentHeaders())
	s.open(strings.Join(head, "\n")+"\n\n"+strings.Join(c.Data, "&"), i, end, "a curl command")
	return end
}

// shellWords splits the command at i into its words, over as many lines as it is continued on.
func shellWords(text string, i int) (words []string, end int) {
	for {
		i = skip(text, i, isBlank)
		afterMark := skip(text, i+1, isBlank)
		switch {
		case i >= len(text), isAnyOf(text[i], "\n\r|;"):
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
			length = quotedLength(window(text, i, maxValueLength))
		}
		if length == 0 {
			out.WriteByte(text[i])
			i++
			continue
		}
		out.WriteString(unquote(text, i, length))
		i += length
	}
	return out.String(), i
}
