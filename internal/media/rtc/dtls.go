package rtc

import (
	"bytes"
	"context"
	"crypto/sha256"
	"crypto/x509"
	"errors"
	"io"
	"net"
	"sync"
	"time"

	"github.com/pion/dtls/v3"
	"github.com/pion/logging"
	"github.com/pion/srtp/v3"
	"github.com/pion/transport/v5/packetio"
)

const (
	replayWindow    = 128
	maxWaitingBytes = 32 << 10
	// flightInterval is when a lost part of the handshake is first sent again.
	flightInterval = 200 * time.Millisecond
)

// IsDTLS tells DTLS from the other things that share its port (RFC 7983).
func IsDTLS(data []byte) bool { return len(data) > 0 && data[0] >= 20 && data[0] <= 63 }

// Deliver takes a copy of a DTLS packet from the browser, or drops it if too many wait.
func (s *Session) Deliver(data []byte) { _, _ = s.pipe.Write(data, nil) }

// Handshake waits for the browser, and gives the keys of what we send and what we receive (RFC 5764).
func (s *Session) Handshake(ctx context.Context, send func([]byte)) (local, remote *srtp.Context, err error) {
	s.pipe.send = send
	conn, err := dtls.ServerWithOptions(s.pipe, s.pipe.LocalAddr(),
		dtls.WithCertificates(s.certificate), dtls.WithClientAuth(dtls.RequireAnyClientCert), dtls.WithVerifyPeerCertificate(s.verify),
		dtls.WithSRTPProtectionProfiles(dtls.SRTP_AEAD_AES_128_GCM, dtls.SRTP_AES128_CM_HMAC_SHA1_80),
		dtls.WithInsecureSkipVerifyHello(true), // the ICE check has proved the browser's address
		dtls.WithFlightInterval(flightInterval), dtls.WithLoggerFactory(&logging.DefaultLoggerFactory{Writer: io.Discard}))
	if err != nil {
		return nil, nil, err
	}
	if err := conn.HandshakeContext(ctx); err != nil {
		return nil, nil, errors.Join(err, conn.Close())
	}
	go s.pipe.awaitGoodbye(conn)

	state, _ := conn.ConnectionState()
	profile, agreed := conn.SelectedSRTPProtectionProfile()
	if !agreed {
		return nil, nil, errors.New("the browser offers no SRTP")
	}
	config := srtp.Config{Profile: srtp.ProtectionProfile(profile)}
	if err := config.ExtractSessionKeysFromDTLS(&state, false); err != nil {
		return nil, nil, err
	}
	keys := config.Keys
	if local, err = srtp.CreateContext(keys.LocalMasterKey, keys.LocalMasterSalt, config.Profile); err != nil {
		return nil, nil, err
	}
	remote, err = srtp.CreateContext(keys.RemoteMasterKey, keys.RemoteMasterSalt, config.Profile, srtp.SRTPReplayProtection(replayWindow))
	return local, remote, err
}

// verify takes only the certificate that the signed-in browser named in its offer.
func (s *Session) verify(certificates [][]byte, _ [][]*x509.Certificate) error {
	if len(certificates) > 0 {
		if sum := sha256.Sum256(certificates[0]); bytes.Equal(sum[:], s.theirFingerprint) {
			return nil
		}
	}
	return errors.New("the certificate is not the one offered")
}

// Ended is closed once either side has said goodbye.
func (s *Session) Ended() <-chan struct{} { return s.pipe.ended }

// Close ends the session. It may be called twice.
func (s *Session) Close() { _ = s.pipe.Close() }

// pipe is the net.PacketConn that DTLS runs on. It has one far end, so addresses mean nothing.
type pipe struct {
	*packetio.Buffer
	send  func([]byte)
	ended chan struct{}
	once  sync.Once
}

func newPipe() *pipe {
	p := &pipe{Buffer: packetio.NewBuffer(), ended: make(chan struct{})}
	p.SetLimitSize(maxWaitingBytes)
	return p
}

func (p *pipe) awaitGoodbye(conn *dtls.Conn) {
	_, _ = conn.Read(make([]byte, 1)) // a browser sends no data, so this waits for the end
	_ = conn.Close()
}

func (p *pipe) Close() error {
	p.once.Do(func() { close(p.ended) })
	return p.Buffer.Close()
}

func (p *pipe) ReadFrom(data []byte) (int, net.Addr, error) {
	size, _, err := p.Read(data, nil)
	return size, p.LocalAddr(), err
}

func (p *pipe) WriteTo(data []byte, _ net.Addr) (int, error) {
	p.send(data)
	return len(data), nil
}

func (*pipe) LocalAddr() net.Addr              { return &net.UDPAddr{} }
func (p *pipe) SetDeadline(at time.Time) error { return p.SetReadDeadline(at) }
func (*pipe) SetWriteDeadline(time.Time) error { return nil }
