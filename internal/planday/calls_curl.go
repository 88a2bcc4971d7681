package planday

import (
	"net/http"
	"slices"
	"strings"
)

func isCurl(word string) bool { return word == "curl" || word == "curl.exe" }

// curlMethod returns the method that curl would use with these arguments.
func curlMethod(words []string) string {
	method := http.MethodGet
	for i, word := range words {
		isShortFlag := strings.HasPrefix(word, "-") && !strings.HasPrefix(word, "--")
		_, attached, hasX := strings.Cut(word, "X")
		namesMethod := word == "--request" || (isShortFlag && hasX)
		switch {
		case namesMethod && attached != "":
			return attached
		case namesMethod && i+1 < len(words):
			return words[i+1]
		case word == "-T", word == "--upload-file":
			method = http.MethodPut
		case isCurlBodyFlag(word):
			method = http.MethodPost
		}
	}
	if slices.Contains(words, "-G") || slices.Contains(words, "--get") {
		return http.MethodGet
	}
	return method
}

func isCurlBodyFlag(word string) bool {
	name := strings.TrimLeft(word, "-")
	switch len(word) - len(name) {
	case 1:
		return strings.HasPrefix(name, "d") || strings.HasPrefix(name, "F")
	case 2:
		return strings.HasPrefix(name, "data") || name == "json" || name == "form"
	default:
		return false
	}
}
