package planday

import (
	"net/http"
	"strings"
)

func isCurl(word string) bool { return word == "curl" || word == "curl.exe" }

// curlMethod returns the method that curl would use with these arguments.
func curlMethod(words []string) string {
	method := http.MethodGet
	var sendsDataAsQuery bool
	for i, word := range words {
		option, value := curlOption(word)
		switch {
		case option == "request" && value != "":
			return value
		case option == "request" && i+1 < len(words):
			return words[i+1]
		case option == "get":
			sendsDataAsQuery = true
		case option == "upload-file":
			method = http.MethodPut
		case strings.HasPrefix(option, "data"), option == "json", option == "form":
			method = http.MethodPost
		}
	}
	if sendsDataAsQuery {
		return http.MethodGet
	}
	return method
}

// curlOption returns the long name of an option that bears on the method, and any value that is joined to it.
func curlOption(word string) (name, value string) {
	if long, ok := strings.CutPrefix(word, "--"); ok {
		name, value, _ = strings.Cut(long, "=")
		return name, value
	}
	letters, ok := strings.CutPrefix(word, "-")
	if !ok {
		return "", ""
	}

	const switches = "fgikLsSv" // They take no value, so another option may follow in the same word.
	letters = strings.TrimLeft(letters, switches)
	longNames := map[string]string{"X": "request", "G": "get", "T": "upload-file", "d": "data", "F": "form"}
	for letter, longName := range longNames {
		if value, ok := strings.CutPrefix(letters, letter); ok {
			return longName, value
		}
	}
	return "", ""
}
