package cli

import (
	"context"
	"encoding/json"
	"io"
	"net/http"
	"os"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"planday-connect/internal/desktop"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/text"
)

const maxBodyMiB = 64

// reservedHeaders carry the token, or decide where a request goes and where it ends.
var reservedHeaders = []string{"Authorization", "Host", "Content-Length", "Transfer-Encoding", "Connection"}

// parseHeaders reads each -H. Its errors repeat no value, since that may be a secret.
func parseHeaders(given []string) (http.Header, error) {
	const hint = "write a header on one line, as in -H 'Accept-Language: da'"
	header := http.Header{}
	for _, line := range given {
		name, value, hasColon := strings.Cut(line, ":")
		if !hasColon || name == "" || !text.IsAlphanumericOr(name, "-_.") {
			return nil, diagnose.Usagef("a header needs a name, a colon and a value").WithHint(hint)
		}
		name = http.CanonicalHeaderKey(name)
		if strings.ContainsFunc(value, unicode.IsControl) {
			return nil, diagnose.Usagef("the header %s holds a line break or a control character", name).WithHint(hint)
		}
		if slices.Contains(reservedHeaders, name) {
			return nil, diagnose.Usagef("the header %s is set by this program, and cannot be replaced", name).
				WithHint("leave it out; the token goes only to the API that the connection was made for")
		}
		header.Add(name, strings.TrimSpace(value))
	}
	return header, nil
}

// pathAndBody puts the fields in the body, or in the query if the call takes no body or --input gives one.
func (c *apiCommand) pathAndBody(ctx context.Context, method, path string) (string, []byte, error) {
	fields, err := c.readFields(ctx)
	if err != nil {
		return "", nil, err
	}
	if c.input == "" {
		if len(fields) == 0 || isRead(method) {
			return withQuery(path, fields), nil, nil
		}
		body, err := fieldsBody(fields)
		return path, body, err
	}

	body, err := c.readInput(ctx, c.input)
	if err != nil {
		return "", nil, err
	}
	if err := json.Unmarshal([]byte(body), new(json.RawMessage)); err != nil {
		return "", nil, diagnose.Usagef("the input is not JSON: %s", text.Safe(err.Error())).
			WithHint("give --input a file of JSON, or build the body with -f and -F")
	}
	return withQuery(path, fields), []byte(body), nil
}

func isRead(method string) bool { return method == http.MethodGet || method == http.MethodHead }

// readInput returns the text of a file, or of standard input for -, in UTF-8 however it was saved.
func (c *apiCommand) readInput(ctx context.Context, name string) (string, error) {
	const hint = "name a file that is saved as UTF-8, or - for standard input"
	data, err := desktop.ReadContext(ctx, func() ([]byte, error) { return c.readInputFile(name) })
	switch {
	case ctx.Err() != nil:
		return "", ctx.Err()
	case err != nil:
		return "", diagnose.Usagef("the input cannot be read: %s", text.Safe(err.Error())).WithHint(hint)
	case len(data) > maxBodyMiB<<20:
		return "", diagnose.Usagef("the input is larger than %d MiB", maxBodyMiB).WithHint("send it in parts")
	}

	content := text.Decode(data)
	if !utf8.ValidString(content) {
		return "", diagnose.Usagef("the input is not UTF-8 or UTF-16, so its letters would arrive garbled").
			WithHint(hint)
	}
	return content, nil
}

// readInputFile reads one byte past the limit, so that the caller can detect input that is too large.
func (c *apiCommand) readInputFile(name string) ([]byte, error) {
	const limit = maxBodyMiB<<20 + 1
	if name == "-" {
		return io.ReadAll(io.LimitReader(c.stdin.File, limit))
	}
	file, err := os.Open(text.Path(name))
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, limit))
}
