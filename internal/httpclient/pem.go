package httpclient

import (
	"bytes"
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"os"
	"strings"

	"planday-connect/internal/text"
)

// Roots returns the system's certificate authorities plus those in a PEM or DER file.
func Roots(path string) (*x509.CertPool, error) {
	certificates, err := ReadPEM(path)
	if err != nil {
		return nil, err
	}
	roots, err := x509.SystemCertPool()
	if err != nil {
		roots = x509.NewCertPool()
	}
	if !roots.AppendCertsFromPEM(certificates) {
		return nil, fmt.Errorf("%s holds no certificate", text.Quote(path))
	}
	return roots, nil
}

// ReadPEM returns a certificate or key file as clean PEM. It takes what editors and
// Windows make of one: any Unicode encoding, indented lines, or a binary (DER) certificate.
func ReadPEM(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := text.ReadBytes(file)
	if err != nil {
		return nil, err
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
