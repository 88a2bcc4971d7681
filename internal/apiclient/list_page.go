package apiclient

import (
	"bytes"
	"encoding/json"
	"math"
	"net/http"
	"strconv"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/ordered"
)

// unstated stands for a total that a reply does not give in any usable form.
const unstated = -1

const byteOrderMark = "\uFEFF"

// listPage is one reply to a request for a part of a list.
type listPage struct {
	reply  httpclient.Reply
	offset int // As asked for.
	limit  int // Likewise.
	total  int // As the reply states it, which may be wrong.

	body   []byte
	rows   []json.RawMessage
	isList bool
	isBare bool // The body is the array itself.

	contents []fingerprint // Of each row.
	ids      []fingerprint // Of each row's id. Nil unless every row has one of its own.
}

// parseListPage fails unless the reply is whole JSON. It need not be a list.
func parseListPage(reply httpclient.Reply, redact func(string) string) (*listPage, error) {
	page := &listPage{
		reply: reply,
		body:  bytes.TrimSpace(bytes.TrimPrefix(reply.Body, []byte(byteOrderMark))),
		total: unstated,
	}
	switch {
	case reply.Status == http.StatusNoContent:
		page.isList = true
		return page, nil
	case reply.IsHTML():
		return nil, reply.Unexpected("the API", redact)
	case !json.Valid(page.body):
		return nil, diagnose.Newf(diagnose.BadReply, "a page is cut off, or is not JSON")
	}

	data := page.body
	page.isBare = page.body[0] == '['
	if !page.isBare {
		var envelope struct{ Data, Paging jsonPart }
		_ = json.Unmarshal(page.body, &envelope) // Anything but an object has neither.
		data = envelope.Data
		page.total = parseTotal(envelope.Paging)
	}

	page.rows, page.isList = splitRows(data)
	page.contents = contentFingerprints(page.rows)
	page.ids = idFingerprints(page.rows)
	return page, nil
}

// jsonPart is json.RawMessage without the copy, for a document that is never changed.
// With copies, a page of 5000 rows would be held three times.
type jsonPart []byte

// UnmarshalJSON implements json.Unmarshaler.
func (p *jsonPart) UnmarshalJSON(value []byte) error {
	*p = value
	return nil
}

func splitRows(data []byte) (rows []json.RawMessage, isList bool) {
	var parts []jsonPart
	if err := json.Unmarshal(data, &parts); err != nil {
		return nil, false
	}
	rows = make([]json.RawMessage, len(parts))
	for i, part := range parts {
		rows[i] = json.RawMessage(part)
	}
	return rows, true
}

// parseTotal reads a total that is written as 120, 120.0 or "120".
func parseTotal(paging []byte) int {
	var fields struct{ Total json.RawMessage }
	_ = json.Unmarshal(paging, &fields) // Anything but an object states nothing.
	written := strings.TrimSpace(ordered.Member{Value: fields.Total}.Text())
	count, err := strconv.ParseFloat(written, 64)
	if err != nil || count < 0 || count != math.Trunc(count) {
		return unstated
	}
	return int(min(count, math.MaxInt32))
}

// end is the least offset that can follow the page. If rows were left out of it, the true one is higher.
func (p *listPage) end() int { return p.offset + len(p.rows) }

func (p *listPage) isEmpty() bool { return len(p.rows) == 0 }

func (p *listPage) isFull() bool { return len(p.rows) == p.limit }

// mayBeCapped reports whether the page has a length that the API is known to cap lists at.
func (p *listPage) mayBeCapped() bool { return len(p.rows)%defaultPageSize == 0 }

func totalsDiffer(a, b *listPage) bool {
	return a.total != unstated && b.total != unstated && a.total != b.total
}
