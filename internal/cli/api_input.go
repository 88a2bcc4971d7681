package cli

import (
	"context"
	"encoding/json"
	"io"
	"net/http"
	"os"
	"unicode/utf8"

	"planday-connect/internal/desktop"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/text"
)

const maxBodyMiB = 64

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
