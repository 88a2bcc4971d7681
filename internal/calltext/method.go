package calltext

import (
	"net/http"
	"regexp"
	"slices"
	"strings"
	"sync"

	"planday-connect/internal/planday"
	"planday-connect/internal/text"
)

// clientFunction matches a function that is named for its method: requests.post, _http.PutAsJsonAsync, Http::post.
var clientFunction = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)(?:\.|::|->)(get|post|put|patch|delete)(?:_|as|for|from|async|json|string|$)`)
})

// withListedMethods returns a call for each method that is listed just before its path, as
// in "GET/POST" or "GET, PUT and DELETE". If there is no such list, it returns call alone.
func withListedMethods(call planday.Call, wordsBefore []string) []planday.Call {
	before := strings.ReplaceAll(strings.Join(wordsBefore, " "), "/", " ")

	var calls []planday.Call
	for _, word := range slices.Backward(strings.Fields(before)) {
		if slices.Contains([]string{"and", "or", "&", "+"}, word) {
			continue
		}
		if !planday.IsMethod(bareValue(word)) {
			break
		}
		listed := call
		listed.Method = strings.ToUpper(bareValue(word))
		calls = append(calls, listed)
	}

	if len(calls) < 2 {
		return []planday.Call{call}
	}
	slices.Reverse(calls)
	return calls
}

// impliedMethod returns the method of a call that has none before its path, or "".
func impliedMethod(words []string, target int) string {
	if method := findLateMethod(words[target:]); method != "" {
		return method
	}
	if slices.ContainsFunc(words, isInputOption) {
		return http.MethodPost
	}
	if target == 1 && isMistypedMethod(words[0]) {
		return words[0] // So that the call is unknown, and not taken for a GET.
	}
	return ""
}

// isInputOption knows the option with which this program's api command sends a body.
func isInputOption(word string) bool {
	option, isLong := strings.CutPrefix(word, "--")
	name, _, _ := strings.Cut(option, "=")
	return isLong && name == "input"
}

// findMethod returns the last method among words, or "".
func findMethod(words []string) string {
	for _, word := range slices.Backward(words) {
		if method := bareValue(word); planday.IsMethod(method) {
			return method
		}
		if match := clientFunction().FindStringSubmatch(word); match != nil && !strings.Contains(word, "/") {
			return match[1]
		}
	}
	return ""
}

// findLateMethod returns a method that follows its path. It must be in capitals or
// follow a name for it, since a remark may well hold "delete" or "put".
func findLateMethod(words []string) string {
	var previous string
	for _, word := range words {
		method := bareValue(word)
		isNamed := previous == "-X" || strings.Contains(strings.ToLower(previous+word), "method")
		isInCapitals := method == strings.ToUpper(method)
		if planday.IsMethod(method) && (isNamed || isInCapitals) {
			return method
		}
		if word != ":" {
			previous = word
		}
	}
	return ""
}

// isMistypedMethod reports whether a word before a path stands where a method would.
func isMistypedMethod(word string) bool {
	const maxLength = 8
	isLetters := text.IsAlphanumericOr(word, "") && !strings.ContainsAny(word, "0123456789")
	isClient := slices.Contains([]string{"fetch", "axios", "wget", "http", "url"}, strings.ToLower(word))
	return isLetters && len(word) <= maxLength && !isClient
}
