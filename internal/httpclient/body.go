package httpclient

import (
	"bytes"
	"cmp"
	"io"
	"net/http"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/text"
)

// readBody reads a reply's body, up to the request's limit. With an error, it returns the part that came, which may
// hold a new refresh token. Data that is too large is dropped instead, and is not even read if its length is known.
func readBody(req Request, resp *http.Response) ([]byte, error) {
	limit := int64(cmp.Or(req.Limit, text.MaxSize))
	if req.Data && resp.ContentLength > limit && req.Method != http.MethodHead {
		return nil, tooLarge(req, limit)
	}

	// In parts, so that the memory for the whole is only taken once it is known to fit.
	var parts [][]byte
	var size int64
	for {
		part, err := io.ReadAll(io.LimitReader(resp.Body, mebibyte))
		parts = append(parts, part)
		size += int64(len(part))
		switch {
		case size > limit && req.Data:
			return nil, tooLarge(req, limit)
		case size > limit:
			return bytes.Join(parts, nil), tooLarge(req, limit)
		case err != nil, len(part) < mebibyte:
			return bytes.Join(parts, nil), err
		}
	}
}

func tooLarge(req Request, limit int64) error {
	failure := diagnose.Newf(diagnose.TooLarge,
		"the reply from %s is larger than %d MiB", hostOf(req.URL), limit/mebibyte)
	if req.Data {
		return failure.With(diagnose.ReplyIsData)
	}
	return failure
}
