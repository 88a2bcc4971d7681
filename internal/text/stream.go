package text

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"golang.org/x/text/transform"
)

// NewReader is Decode for a text that is too large to hold. It names the encoding, unless that is UTF-8.
func NewReader(r io.Reader) (decoded io.Reader, encodingName string, err error) {
	buffered := bufio.NewReader(r)
	head, err := buffered.Peek(len(utf32LEMark))
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, "", err
	}
	if bytes.HasPrefix(head, []byte(utf8Mark)) {
		_, _ = buffered.Discard(len(utf8Mark)) // It has been read.
	}
	wide, name := wideEncoding(head)
	return transform.NewReader(buffered, transform.Chain(wide.NewDecoder(), &lineEnds{})), name, nil
}

// lineEnds turns CR, CR LF and CR CR LF into LF. It drops the ctrl+z and the zeros that some tools end a file with.
type lineEnds struct {
	returns int // How many CRs came last.
}

func (l *lineEnds) Reset() { l.returns = 0 }

func (l *lineEnds) Transform(dst, src []byte, _ bool) (written, read int, err error) {
	const ctrlZ = 0x1a
	for ; read < len(src); read++ {
		if written+2 > len(dst) {
			return written, read, transform.ErrShortDst
		}
		b := src[read]
		if b == '\r' {
			l.returns++
			if l.returns != 2 { // The second waits to see whether an LF follows.
				dst[written] = '\n'
				written++
			}
			continue
		}

		if l.returns >= 2 && b != '\n' {
			dst[written] = '\n'
			written++
		}
		endsSameLine := l.returns > 0 && b == '\n'
		if !endsSameLine && b != ctrlZ && b != 0 {
			dst[written] = b
			written++
		}
		l.returns = 0
	}
	return written, read, nil
}
