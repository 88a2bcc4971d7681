package apiclient

import (
	"bytes"
	"encoding/json"
	"math"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/token"
)

// unstated stands for a number that a reply does not give in any usable form.
const unstated = -1

const byteOrderMark = "\uFEFF"

// listPage is one reply to a request for a part of a list.
type listPage struct {
	offset int // As asked for.
	limit  int // Likewise.

	body   []byte
	data   []byte // The array within body.
	rows   []json.RawMessage
	isList bool
	isBare bool // The body is the array itself.

	contents []fingerprint // Of each row.
	ids      []fingerprint // Of each row's id. Nil unless every row has one of its own.

	paging paging
}

// paging is what a reply says about the list. Any of it may be wrong.
type paging struct {
	present bool
	offset  int
	limit   int
	total   int
}

// parseListPage fails unless the reply is whole JSON. It need not be a list.
func parseListPage(reply httpclient.Reply, redact func(string) string) (*listPage, error) {
	page := &listPage{
		body:   bytes.TrimSpace(bytes.TrimPrefix(reply.Body, []byte(byteOrderMark))),
		paging: parsePaging(nil),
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

	page.isBare = page.body[0] == '['
	if page.isBare {
		page.data = page.body
	} else {
		var envelope struct{ Data, Paging jsonPart }
		_ = json.Unmarshal(page.body, &envelope) // Anything but an object has neither.
		page.data = envelope.Data
		page.paging = parsePaging(json.RawMessage(envelope.Paging))
	}

	page.rows, page.isList = splitRows(page.data)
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

func parsePaging(raw json.RawMessage) paging {
	var fields struct{ Offset, Limit, Total json.RawMessage }
	_ = json.Unmarshal(raw, &fields) // Anything but an object states nothing.
	return paging{
		present: token.Member{Value: raw}.Present(),
		offset:  parseCount(fields.Offset),
		limit:   parseCount(fields.Limit),
		total:   parseCount(fields.Total),
	}
}

// parseCount reads a count that is written as 120, 120.0 or "120".
func parseCount(raw json.RawMessage) int {
	written := strings.TrimSpace(token.Member{Value: raw}.Text())
	count, err := strconv.ParseFloat(written, 64)
	if err != nil || count < 0 || count != math.Trunc(count) {
		return unstated
	}
	return int(min(count, math.MaxInt32))
}

// end is the least offset that can follow the page. If rows were left out of it, the true one is higher.
func (p *listPage) end() int { return p.offset + len(p.rows) }

// isFull reports whether the page has as many rows as were asked for, or as it says that it may have.
func (p *listPage) isFull() bool {
	return len(p.rows) == p.limit || len(p.rows) == p.paging.limit
}

// isBlank reports whether the reply has neither rows nor paging, as a 204 or {"data":null} has not.
func (p *listPage) isBlank() bool { return !p.paging.present && len(p.rows) == 0 }

// mayBeCapped reports whether the page is short, but of a length that the API is known to cap lists at.
func (p *listPage) mayBeCapped() bool {
	return len(p.rows) < p.limit && len(p.rows)%defaultPageSize == 0
}

// firstRows returns the page as it would be with only its first count rows.
func (p *listPage) firstRows(count int) Page {
	if count == len(p.rows) {
		return Page{Body: p.body, Rows: p.rows}
	}

	rows := make([][]byte, count)
	for i := range rows {
		rows[i] = p.rows[i]
	}
	data := slices.Concat([]byte("["), bytes.Join(rows, []byte(",")), []byte("]"))
	return Page{Body: bytes.Replace(p.body, p.data, data, 1), Rows: p.rows[:count]}
}
