package sandbox

import (
	"context"
	"html"
	"net/http"
	"net/url"
	"regexp"
	"strings"

	"planday-connect/internal/rules"
)

// Decision is what a visitor does on the consent page.
type Decision int

// The decisions.
const (
	Approve   Decision = iota
	UntickOne          // Approve all but the last API scope.
	Decline
)

// htmlForm is a form on one of the sandbox's pages.
type htmlForm struct {
	action string
	fields url.Values
}

// findForm returns a page's form with the fields that a browser would send if nothing were changed.
func findForm(page string) (htmlForm, bool) {
	// Compiled here, since at package level every command would pay for them at start-up.
	formTag := regexp.MustCompile(`<form method="post" action="([^"]+)"`)
	inputTag := regexp.MustCompile(`<input type="(\w+)" name="(\w+)" value="([^"]*)"([^>]*)>`)

	match := formTag.FindStringSubmatch(page)
	if match == nil {
		return htmlForm{}, false
	}

	form := htmlForm{action: match[1], fields: url.Values{}}
	for _, input := range inputTag.FindAllStringSubmatch(page, -1) {
		isHidden := input[1] == "hidden"
		name, value := input[2], input[3]
		isChecked := input[4] == " checked"
		if isHidden || isChecked {
			form.fields.Add(name, html.UnescapeString(value))
		}
	}
	return form, true
}

func (f htmlForm) fillIn(decision Decision) {
	if decision == Decline {
		f.fields.Set("decision", "decline")
		return
	}

	f.fields.Set("decision", "approve")
	if decision == UntickOne {
		f.fields["scope"] = withoutLastAPIScope(f.fields["scope"])
	}
}

// newRequest returns the request that submits the form to the server at origin.
func (f htmlForm) newRequest(ctx context.Context, origin *url.URL) (*http.Request, error) {
	address := origin.Scheme + "://" + origin.Host + f.action
	req, err := http.NewRequestWithContext(ctx, http.MethodPost, address, strings.NewReader(f.fields.Encode()))
	if err != nil {
		return nil, err
	}
	req.Header.Set("Content-Type", rules.FormContentType)
	return req, nil
}
