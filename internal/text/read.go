package text

import (
	"bytes"
	"errors"
	"io"
)

// MaxSize is the most that is read from a file, a paste or a server. Only API calls have a higher limit.
const MaxSize = 1 << 20

// ErrTooLarge is returned for input past MaxSize.
var ErrTooLarge = errors.New("it is larger than 1 MiB")

// Read returns at most MaxSize bytes of r, decoded as by Decode.
func Read(r io.Reader) (string, error) {
	data, err := ReadBytes(r)
	return Decode(data), err
}

// ReadBytes is Read for what may be binary, and decodes nothing.
func ReadBytes(r io.Reader) ([]byte, error) {
	const initialSize = 8 << 10 // Room for a profile in one read.
	data := bytes.NewBuffer(make([]byte, 0, initialSize))
	if _, err := data.ReadFrom(io.LimitReader(r, MaxSize+1)); err != nil {
		return nil, err
	}
	if data.Len() > MaxSize {
		return nil, ErrTooLarge
	}
	return data.Bytes(), nil
}
