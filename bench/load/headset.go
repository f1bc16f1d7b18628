package load

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"crypto/tls"
	"fmt"
	"net"
	"net/netip"
	"regexp"
	"strings"
	"time"

	"github.com/pion/dtls/v3"
	"github.com/pion/dtls/v3/pkg/crypto/selfsign"
	"github.com/pion/ice/v4"
	"github.com/pion/srtp/v3"
	"github.com/pion/stun/v4"

	"github.com/answerpoint/answerpoint/e2e/rig"
)

const headsetOffer = `v=0
o=- 1 1 IN IP4 127.0.0.1
s=-
t=0 0
a=group:BUNDLE 0
m=audio 9 UDP/TLS/RTP/SAVPF 0
c=IN IP4 0.0.0.0
a=mid:0
a=ice-ufrag:%s
a=ice-pwd:%s
a=fingerprint:sha-256 %s
a=setup:active
a=sendrecv
a=rtcp-mux
a=rtpmap:0 PCMU/8000
a=ssrc:%d cname:headset
a=msid:headset microphone
`

var (
	iceUser      = regexp.MustCompile(`a=ice-ufrag:(\S+)`)
	icePassword  = regexp.MustCompile(`a=ice-pwd:(\S+)`)
	iceCandidate = regexp.MustCompile(`a=candidate:\S+ 1 udp \d+ 127\.0\.0\.1 (\d+)`)
)

// newHeadset connects by ICE, DTLS and SRTP as a browser does. A hundred whole WebRTC stacks would cost as much as the server.
func (n *network) newHeadset(negotiate func(offer string) (answer string)) *line {
	const source = 911
	certificate, err := selfsign.GenerateSelfSigned()
	rig.Must(n.t, err)
	user, fingerprint := rand.Text(), strings.ReplaceAll(fmt.Sprintf("% X", sha256.Sum256(certificate.Certificate[0])), " ", ":")
	answer := negotiate(strings.ReplaceAll(fmt.Sprintf(headsetOffer, user, rand.Text(), fingerprint, source), "\n", "\r\n"))
	server := netip.AddrPortFrom(loopback, uint16(number(capture(iceCandidate, answer))))
	check, err := stun.Build(stun.BindingRequest, stun.TransactionID, stun.NewUsername(capture(iceUser, answer)+":"+user), ice.UseCandidate(),
		ice.AttrControlling(1), ice.PriorityAttr(1), stun.NewShortTermIntegrity(capture(icePassword, answer)), stun.Fingerprint)
	rig.Must(n.t, err)

	socket := listenUDP(n.t)
	if !await(never, func() bool {
		_, _ = socket.WriteToUDPAddrPort(check.Raw, server)
		rig.Must(n.t, socket.SetReadDeadline(time.Now().Add(100*time.Millisecond)))
		_, err := socket.Read(make([]byte, 1500))
		return err == nil
	}) {
		n.t.Fatalf("a headset's ICE check got no reply")
	}
	rig.Must(n.t, socket.SetReadDeadline(time.Time{}))
	headset := &line{consent: check.Raw}
	secured, err := headset.agreeKeys(socket, server, certificate)
	rig.Must(n.t, err)
	n.adopt(socket, headset)
	_ = secured.Close() // its socket has gone, so the server hears no goodbye
	headset.header.SSRC = source
	headset.sendTo(server)
	return headset
}

func (l *line) agreeKeys(socket *net.UDPConn, server netip.AddrPort, certificate tls.Certificate) (*dtls.Conn, error) {
	secured, err := dtls.ClientWithOptions(socket, net.UDPAddrFromAddrPort(server), dtls.WithCertificates(certificate),
		dtls.WithInsecureSkipVerify(true), dtls.WithSRTPProtectionProfiles(dtls.SRTP_AEAD_AES_128_GCM), dtls.WithFlightInterval(100*time.Millisecond))
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(context.Background(), never)
	defer cancel()
	if err := secured.HandshakeContext(ctx); err != nil {
		return nil, err
	}
	state, _ := secured.ConnectionState()
	config := srtp.Config{Profile: srtp.ProtectionProfileAeadAes128Gcm}
	if err := config.ExtractSessionKeysFromDTLS(&state, true); err != nil {
		return nil, err
	}
	if l.seal, err = srtp.CreateContext(config.Keys.LocalMasterKey, config.Keys.LocalMasterSalt, config.Profile); err != nil {
		return nil, err
	}
	l.open, err = srtp.CreateContext(config.Keys.RemoteMasterKey, config.Keys.RemoteMasterSalt, config.Profile)
	return secured, err
}
