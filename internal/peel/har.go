package peel

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"

	"planday-connect/internal/redact"
	"planday-connect/internal/text"
	"planday-connect/internal/token"
)

const harName = "a HAR file"

type harPair struct {
	Name  string
	Value string
}

type harEntry struct {
	StartedDateTime string
	Request         struct {
		Method   string
		URL      string
		Headers  []harPair
		PostData struct {
			Text   string
			Params []harPair
		}
	}
	Response struct {
		Status      json.RawMessage
		Headers     []harPair
		RedirectURL string
		Content     struct {
			MimeType string
			Encoding string
			Text     json.RawMessage
		}
	}
}

func (e *harEntry) status() int {
	status, _ := token.Member{Value: e.Response.Status}.Seconds() // It reads any whole number, quoted or not.
	return int(status)
}

// harReader reads the entries of a HAR file.
type harReader struct {
	secrets *redact.Set
	depth   int // How many layers are around the file.
}

// items returns the items in one entry of a HAR file.
func (h harReader) items(raw []byte) []Item {
	var entry harEntry
	var malformed *json.SyntaxError // Any other error is a field of the wrong type, and the rest has been read.
	if errors.As(json.Unmarshal(raw, &entry), &malformed) {
		h.secrets.Learn(string(raw)) // Someone edited it, so it is read as any other text.
		return h.scan(string(raw))
	}
	body := h.learnEntry(raw, &entry)
	if entry.Request.URL == "" {
		return nil
	}

	call := Item{
		Kind:    Request,
		Method:  entry.Request.Method,
		Address: withoutQuery(entry.Request.URL),
		Status:  entry.status(),
		Header:  toHeader(entry.Response.Headers),
	}
	if call.Status >= http.StatusBadRequest {
		call.Body = window(body, 0, maxReplyLength)
	}
	items := slices.Concat([]Item{call}, h.requestItems(&entry), h.replyItems(&entry, body))

	started, _ := time.Parse(time.RFC3339, entry.StartedDateTime) // Zero if there is none.
	for i := range items {
		items[i].Time = started
	}
	return items
}

// learnEntry learns an entry's secrets, and returns the body of its reply unless that is a page's asset.
func (h harReader) learnEntry(raw []byte, entry *harEntry) (body string) {
	content := entry.Response.Content
	h.secrets.Learn(string(bytes.Replace(raw, content.Text, nil, 1)))

	_ = json.Unmarshal(content.Text, &body) // It stays empty if there is none.
	if content.Encoding == "base64" {
		body, _ = text.DecodeBase64(body) // It is empty unless it is text.
	}
	if containsAny(content.MimeType, "script", "css", "image/", "font") {
		h.secrets.LearnFromCode(body)
		return ""
	}
	h.secrets.Learn(body)
	return body
}

func (h harReader) requestItems(entry *harEntry) []Item {
	request := entry.Request
	items := h.itemsOfKind(request.URL, AuthorizeRequest, Callback, ErrorPage, TokenRequest, TokenReply)
	if authorization := toHeader(request.Headers).Get("Authorization"); authorization != "" {
		items = append(items, h.itemsOfKind("Authorization: "+authorization, Token)...)
	}
	body := cmp.Or(request.PostData.Text, toForm(request.PostData.Params))
	return append(items, h.itemsOfKind(body, AuthorizeRequest, Callback, TokenRequest, Revocation)...)
}

// replyItems reads only what a server says to a program. A page may quote anything, and it did not happen.
func (h harReader) replyItems(entry *harEntry, body string) []Item {
	header := toHeader(entry.Response.Headers)
	location := cmp.Or(header.Get("Location"), entry.Response.RedirectURL)
	items := h.itemsOfKind(location, AuthorizeRequest, Callback, ErrorPage, TokenReply)
	inBody := h.itemsOfKind(body, TokenReply, ErrorReply) // Any body is scanned, for the secrets in its layers.

	isPage := strings.HasPrefix(strings.TrimSpace(body), "<")
	isAnswer := entry.status() >= http.StatusBadRequest || entry.Request.Method == http.MethodPost
	if isAnswer && !isPage {
		items = append(items, inBody...)
	}
	return items
}

func (h harReader) itemsOfKind(part string, kinds ...Kind) []Item {
	return slices.DeleteFunc(h.scan(part), func(item Item) bool { return !slices.Contains(kinds, item.Kind) })
}

// scan returns the items in a part of an entry, whose secrets have been learned. Each part
// has a search of its own, so that one page that is too deep to scan does not spoil the rest.
func (h harReader) scan(part string) []Item {
	if part == "" || h.depth >= maxLayers {
		return nil
	}
	return newSearch(h.secrets, len(part)).scan(splitLines(part), h.depth+1, false)
}

func toHeader(pairs []harPair) http.Header {
	header := http.Header{}
	for _, pair := range pairs {
		header.Add(pair.Name, pair.Value)
	}
	return header
}

// toForm joins posted parameters. Some browsers record them decoded, and some as they were sent.
func toForm(params []harPair) string {
	parts := make([]string, len(params))
	for i, param := range params {
		value := param.Value
		if !hasPercentEscape(value) {
			value = url.QueryEscape(value)
		}
		parts[i] = param.Name + "=" + value
	}
	return strings.Join(parts, "&")
}
