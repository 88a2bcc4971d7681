package httpclient

import (
	"cmp"
	"html"
	"regexp"
	"strings"
	"sync"

	"planday-connect/internal/ordered"
	"planday-connect/internal/text"
)

var (
	htmlTitle = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?is)<title[^>]*>(.+?)</title>`)
	})
	htmlMarkup = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?is)<script.*?</script>|<style.*?</style>|<[^>]*>`)
	})
)

// Summary quotes the gist of an error body: a page's title, or the message in
// any of the JSON shapes that Planday uses. It is empty if there is none.
func (r Reply) Summary(redact func(string) string) string {
	body := redact(string(r.Body))

	var summary string
	if r.IsHTML() {
		summary = pageText(body)
	} else {
		summary = errorMessage(body)
	}

	// Unescaping may have brought a secret back to a form that can be recognised.
	words := strings.Fields(redact(summary))
	if len(words) == 0 {
		return ""
	}
	return text.Quote(strings.Join(words, " "))
}

// pageText returns a page's title, or all its text if it has none.
func pageText(page string) string {
	if match := htmlTitle().FindStringSubmatch(page); match != nil {
		page = match[1]
	}
	return html.UnescapeString(htmlMarkup().ReplaceAllString(page, " "))
}

// errorMessage returns the message in a JSON body, or all of any other body.
func errorMessage(body string) string {
	object, _, err := ordered.ParseObject(body)
	if err != nil {
		return body
	}
	nested, _, _ := ordered.ParseObject(string(object.Get("error").Value)) // Empty unless error is an object.
	return cmp.Or(
		nested.Get("message").Text(),
		object.Get("detail").Text(),
		object.Get("title").Text(),
		object.Get("message").Text(),
		object.Get("error").Text(),
	)
}
