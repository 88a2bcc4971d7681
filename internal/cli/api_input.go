package cli

import (
	"context"
	"encoding/json"
	"io"
	"os"
	"unicode/utf8"

	"planday-connect/internal/desktop"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/text"
)

const maxBodyMiB = 64

// requestBody returns the JSON to send, in UTF-8 however it was saved.
func (c *apiCommand) requestBody(ctx context.Context) ([]byte, error) {
	const hint = "give --input a file of JSON saved as UTF-8, or - for standard input"
	if c.input == "" {
		return nil, nil
	}

	data, err := desktop.ReadContext(ctx, c.readInputFile)
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case err != nil:
		return nil, diagnose.Usagef("the input cannot be read: %s", text.Safe(err.Error())).WithHint(hint)
	case len(data) > maxBodyMiB<<20:
		return nil, diagnose.Usagef("the input is larger than %d MiB", maxBodyMiB).WithHint("send it in parts")
	}

	body := []byte(text.Decode(data))
	if !utf8.Valid(body) {
		return nil, diagnose.Usagef("the input is in a legacy code page, and its letters would arrive garbled").
			WithHint(hint)
	}
	if err := json.Unmarshal(body, new(json.RawMessage)); err != nil {
		return nil, diagnose.Usagef("the input is not JSON: %s", text.Safe(err.Error())).WithHint(hint)
	}
	return body, nil
}

// readInputFile reads what --input names, to one byte past the limit so that too much can be told.
func (c *apiCommand) readInputFile() ([]byte, error) {
	const limit = maxBodyMiB<<20 + 1
	if c.input == "-" {
		return io.ReadAll(io.LimitReader(c.stdin.File, limit))
	}
	file, err := os.Open(text.Path(c.input))
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, limit))
}
