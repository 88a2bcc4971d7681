package inspect

import (
	"bufio"
	"compress/gzip"
	"errors"
	"io"
)

// unpack returns what is inside r if that is gzipped, as a rotated log is, and then names the packing.
func unpack(r io.Reader) (unpacked io.Reader, packing string, err error) {
	const gzipMark = "\x1f\x8b"
	buffered := bufio.NewReader(r)
	head, err := buffered.Peek(len(gzipMark))
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, "", err
	}
	if string(head) != gzipMark {
		return buffered, "", nil
	}
	inner, err := gzip.NewReader(buffered)
	if err != nil {
		return nil, "", describeGzipError(err)
	}
	return &limitedReader{reader: gzipReader{inner}}, "gzip", nil
}

// gzipReader says what an unexpected end means, which a reader of JSON would also take for its own.
type gzipReader struct{ *gzip.Reader }

func (g gzipReader) Read(p []byte) (int, error) {
	n, err := g.Reader.Read(p)
	return n, describeGzipError(err)
}

func describeGzipError(err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return errors.New("the gzip file is cut short")
	}
	return err
}

// limitedReader fails with ErrTooLarge, where an io.LimitedReader would end as if all had been read.
type limitedReader struct {
	reader io.Reader
	size   int
}

func (l *limitedReader) Read(p []byte) (int, error) {
	n, err := l.reader.Read(p)
	l.size += n
	if l.size > MaxSize {
		return 0, ErrTooLarge
	}
	return n, err
}
