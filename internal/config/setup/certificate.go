package setup

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/sha256"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"fmt"
	"net"
	"net/netip"
	"regexp"
	"time"
)

// certificateDays is the longest life that Apple's systems accept.
const certificateDays = 825

var hostPattern = regexp.MustCompile(`^[A-Za-z0-9]([A-Za-z0-9.-]{0,251}[A-Za-z0-9])?$`)

// selfSign makes a certificate that can sign no other, so a computer that trusts it trusts only this server.
func selfSign(address netip.Addr, hosts []string) (certificatePEM, keyPEM []byte, fingerprint string, err error) {
	from := time.Now().AddDate(0, 0, -1) // a console's clock may be behind
	wanted := &x509.Certificate{
		Subject:   pkix.Name{CommonName: "Answerpoint at " + address.String()},
		NotBefore: from, NotAfter: from.AddDate(0, 0, certificateDays-1),
		KeyUsage: x509.KeyUsageDigitalSignature, ExtKeyUsage: []x509.ExtKeyUsage{x509.ExtKeyUsageServerAuth},
		BasicConstraintsValid: true,
		IPAddresses:           []net.IP{address.AsSlice()},
	}
	for _, host := range hosts {
		switch other := net.ParseIP(host); {
		case other != nil:
			wanted.IPAddresses = append(wanted.IPAddresses, other)
		case hostPattern.MatchString(host):
			wanted.DNSNames = append(wanted.DNSNames, host)
		default:
			return nil, nil, "", fmt.Errorf("%q is not a DNS name such as psap.example.org", host)
		}
	}
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		return nil, nil, "", err
	}
	certificate, err := x509.CreateCertificate(rand.Reader, wanted, wanted, key.Public(), key)
	if err != nil {
		return nil, nil, "", err
	}
	secret, err := x509.MarshalPKCS8PrivateKey(key)
	return pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate}), pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: secret}),
		fmt.Sprintf("%x", sha256.Sum256(certificate)), err
}
