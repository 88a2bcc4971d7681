package extract

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"planday-connect/internal/ordered"
	"planday-connect/internal/redact"
	"planday-connect/internal/text"
)

const (
	harLayer      = "a HAR file"
	maxBodyLength = 256 << 10 // No message of OAuth's is longer.
)

var (
	harOpening = lazyRegexp(`^\s*\{\s*"log"\s*:\s*\{`)
	harMember  = lazyRegexp(`"(?:entries|pages|creator)"\s*:`)
)

func isHAR(head []byte) bool {
	const sniffLength = 4 << 10
	head = head[:min(len(head), sniffLength)]
	return harOpening().Match(head) && harMember().Match(head)
}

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
			Text     string
		}
	}
}

func (e *harEntry) status() int {
	status, _ := ordered.Member{Value: e.Response.Status}.Seconds() // It reads any whole number, quoted or not.
	return int(status)
}

// readHAR decodes one entry at a time, so it holds no more than the largest.
func readHAR(r io.Reader, secrets *redact.Set, found func(Item)) (Input, error) {
	input := Input{IsHAR: true}
	var lines lineCounter
	decoder := json.NewDecoder(io.TeeReader(r, &lines))
	err := skipToEntries(decoder)
	for err == nil && decoder.More() {
		var raw json.RawMessage
		if err = decoder.Decode(&raw); err != nil {
			break
		}
		if !utf8.Valid(raw) {
			input.IsLegacy = true
			raw = json.RawMessage(text.FromWindows1252(string(raw)))
		}
		input.Entries++
		entry := parseHAREntry(raw)
		for _, item := range entry.items(secrets, 0) {
			item.Entry = input.Entries
			found(item)
		}
	}
	if err == nil {
		_, err = decoder.Token() // The end of the list.
	}

	if _, isEdited := errors.AsType[*json.SyntaxError](err); isEdited { // The rest is read as any other text.
		buffered, _ := io.ReadAll(decoder.Buffered()) // It is in memory.
		firstLine := 1 + int(lines) - bytes.Count(buffered, []byte("\n"))
		return input, readLongText(io.MultiReader(bytes.NewReader(buffered), r), firstLine, secrets, found)
	}
	input.IsCut = errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF)
	if input.IsCut {
		return input, nil
	}
	return input, err
}

// skipToEntries reads up to the first entry.
func skipToEntries(decoder *json.Decoder) error {
	var previous json.Token
	for {
		next, err := decoder.Token()
		if err != nil || (previous == "entries" && next == json.Delim('[')) {
			return err
		}
		previous = next
	}
}

// lineCounter counts the line breaks that are written to it.
type lineCounter int

func (c *lineCounter) Write(p []byte) (int, error) {
	*c += lineCounter(bytes.Count(p, []byte("\n")))
	return len(p), nil
}

func parseHAREntry(raw []byte) *harEntry {
	var entry harEntry
	_ = json.Unmarshal(raw, &entry) // A field of the wrong type stays empty, and the others are still read.
	return &entry
}

// items returns the entry's call, and then the messages in its request and its reply.
func (e *harEntry) items(secrets *redact.Set, depth int) []Item {
	header := toHeader(e.Response.Headers)
	call := Item{
		Kind:    Request,
		Method:  e.Request.Method,
		Address: withoutQuery(e.Request.URL),
		Query:   queryOf(e.Request.URL),
		Sent:    keepSent(toHeader(e.Request.Headers)),
		Status:  e.status(),
		Header:  header,
	}
	body := e.replyBody()
	if call.Status >= http.StatusBadRequest {
		call.Body = window(body, 0, maxReplyLength)
	}
	if strings.HasPrefix(strings.TrimSpace(body), "<") { // A page may quote anything, and it did not happen.
		body = ""
	}

	// Each part has a search of its own, so that one that is too deep to scan does not spoil the rest.
	find := func(part string, kinds ...Kind) []Item {
		part = window(part, 0, maxBodyLength)
		items := newSearch(secrets, len(part)).scan(part, depth+1, false)
		return slices.DeleteFunc(items, func(item Item) bool { return !slices.Contains(kinds, item.Kind) })
	}
	posted := cmp.Or(e.Request.PostData.Text, toForm(e.Request.PostData.Params))
	items := slices.Concat(
		[]Item{call},
		find(e.Request.URL, AuthorizeRequest, Callback, ErrorPage, TokenRequest, TokenReply),
		find("Authorization: "+toHeader(e.Request.Headers).Get("Authorization"), Token),
		find(posted, AuthorizeRequest, Callback, TokenRequest, Revocation),
		find(cmp.Or(header.Get("Location"), e.Response.RedirectURL), AuthorizeRequest, Callback, ErrorPage, TokenReply),
		find(body, TokenReply, ErrorReply),
	)

	started, _ := time.Parse(time.RFC3339, e.StartedDateTime) // Zero if there is none.
	for i := range items {
		items[i].Time = started
		items[i].Line = 0
		items[i].LastLine = 0
		items[i].Layers = MergeLayers([]string{harLayer}, items[i].Layers...)
	}
	return items
}

// replyBody returns what a server said to a program: the reply to a POST, or a refusal.
func (e *harEntry) replyBody() string {
	content := e.Response.Content
	isAnswer := e.status() >= http.StatusBadRequest || e.Request.Method == http.MethodPost
	if !isAnswer || containsAny(content.MimeType, "script", "css", "image/", "font") {
		return ""
	}
	if content.Encoding == "base64" {
		body, _ := text.DecodeBase64(window(content.Text, 0, maxBodyLength)) // It is empty unless it is text.
		return body
	}
	return content.Text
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
