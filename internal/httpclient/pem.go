package httpclient

import (
	"bytes"
	"crypto/x509"
	"encoding/pem"
	"io"
	"os"
	"strings"

	"planday-connect/internal/text"
)

// ReadPEM returns a certificate or key file as clean PEM. It takes what editors and
// Windows make of one: any Unicode encoding, indented lines, or a binary (DER) certificate.
func ReadPEM(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, text.MaxSize+1))
	if err != nil {
		return nil, err
	}
	if len(data) > text.MaxSize {
		return nil, text.ErrTooLarge
	}
	if _, err := x509.ParseCertificate(data); err == nil {
		return pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: data}), nil
	}
	var clean bytes.Buffer
	for line := range strings.Lines(text.Decode(data)) {
		clean.WriteString(text.Trim(line) + "\n")
	}
	return clean.Bytes(), nil
}
