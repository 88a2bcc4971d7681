package cli

import (
	"crypto/tls"
	"crypto/x509"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/text"
)

// loadCertificate reads the files of --tls-cert and --tls-key. It returns nil if neither is given.
func loadCertificate(certFile, keyFile string) (*tls.Certificate, error) {
	const hint = "pass both --tls-cert and --tls-key, as PEM files that belong together"
	if certFile == "" && keyFile == "" {
		return nil, nil
	}
	if certFile == "" || keyFile == "" {
		return nil, diagnose.Usagef("--tls-cert and --tls-key must be given together").WithHint(hint)
	}
	pair, err := readKeyPair(certFile, keyFile)
	if err != nil {
		return nil, diagnose.Usagef("the certificate cannot be used: %s", text.Safe(err.Error())).WithHint(hint)
	}
	return &pair, nil
}

func readKeyPair(certFile, keyFile string) (tls.Certificate, error) {
	cert, err := httpclient.ReadPEM(text.Path(certFile))
	if err != nil {
		return tls.Certificate{}, err
	}
	key, err := httpclient.ReadPEM(text.Path(keyFile))
	if err != nil {
		return tls.Certificate{}, err
	}
	return tls.X509KeyPair(cert, key)
}

// loadRoots reads the file of --ca-file. It returns nil, which means the system's roots, if none is given.
func loadRoots(caFile string) (*x509.CertPool, error) {
	if caFile == "" {
		return nil, nil
	}
	roots, err := httpclient.Roots(text.Path(caFile))
	if err != nil {
		return nil, diagnose.Usagef("--ca-file cannot be read: %s", text.Safe(err.Error())).
			WithHint("pass --ca-file a PEM file, which starts with -----BEGIN CERTIFICATE-----")
	}
	return roots, nil
}
