package rig

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"encoding/pem"
	"os"
	"path/filepath"
	"time"
)

// writeCertificate makes one file that holds a certificate which nobody vouches for, and its key.
func writeCertificate(t T, dir string) string {
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	Must(t, err)
	wanted := &x509.Certificate{DNSNames: []string{"answerpoint.invalid"}, NotAfter: time.Now().AddDate(1, 0, 0)}
	wanted.Subject.CommonName = wanted.DNSNames[0]
	certificate, err := x509.CreateCertificate(rand.Reader, wanted, wanted, key.Public(), key)
	Must(t, err)
	private, err := x509.MarshalPKCS8PrivateKey(key)
	Must(t, err)
	path := filepath.Join(dir, "web.pem")
	text := append(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate}), pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: private})...)
	Must(t, os.WriteFile(path, text, 0o600))
	return path
}
