package testkit

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"net"
	"os"
	"path/filepath"
	"time"
)

// WriteCertificate writes a key and its self-signed certificate for 127.0.0.1 to one
// file in a folder, and gives the path. Each further expiry adds a certificate to the chain.
func WriteCertificate(t Failer, dir string, expiries ...time.Time) string {
	t.Helper()
	must := func(err error) {
		if err != nil {
			t.Fatalf("making a certificate: %v", err)
		}
	}
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	must(err)
	var text []byte
	for _, expiry := range expiries {
		wanted := &x509.Certificate{
			Subject: pkix.Name{CommonName: "127.0.0.1"}, IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)},
			NotBefore: time.Now().Add(-time.Hour), NotAfter: expiry, IsCA: true, BasicConstraintsValid: true,
		}
		certificate, err := x509.CreateCertificate(rand.Reader, wanted, wanted, key.Public(), key)
		must(err)
		text = append(text, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate})...)
	}
	private, err := x509.MarshalPKCS8PrivateKey(key)
	must(err)
	path := filepath.Join(dir, "both.pem")
	must(os.WriteFile(path, append(text, pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: private})...), 0o600))
	return path
}
