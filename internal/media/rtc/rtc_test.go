package rtc

import (
	"context"
	"crypto/sha256"
	"crypto/tls"
	"fmt"
	"net/netip"
	"strings"
	"testing"
	"time"

	"github.com/pion/dtls/v3"
	"github.com/pion/dtls/v3/pkg/crypto/selfsign"
	"github.com/pion/sdp/v3"
	"github.com/pion/stun/v4"
	"pgregory.net/rapid"

	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

func TestMain(m *testing.M) {
	testkit.SeedProperties()
	m.Run()
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func offerFrom(certificate tls.Certificate) string {
	fingerprint := strings.ReplaceAll(fmt.Sprintf("% X", sha256.Sum256(certificate.Certificate[0])), " ", ":")
	return "v=0\r\no=- 1 1 IN IP4 0.0.0.0\r\ns=-\r\nt=0 0\r\na=fingerprint:sha-256 " + fingerprint + "\r\na=group:BUNDLE 0\r\n" +
		"m=audio 9 UDP/TLS/RTP/SAVPF 109 0 8\r\na=mid:0\r\na=ice-ufrag:them\r\na=ice-pwd:theirs\r\na=setup:actpass\r\n"
}

func TestOnlyACheckWithThePasswordIsAnswered(t *testing.T) {
	certificate, from := must(selfsign.GenerateSelfSigned()), netip.MustParseAddrPort("127.0.0.1:4000")
	s := must(NewSession(offerFrom(certificate), certificate))
	for password, want := range map[string]bool{s.password: true, "guess": false, "": false} {
		request := stun.MustBuild(stun.BindingRequest, stun.TransactionID, stun.NewUsername(s.User()), stun.RawAttribute{Type: stun.AttrUseCandidate})
		if password != "" {
			_ = stun.NewShortTermIntegrity(password).AddTo(request)
		}
		check := ReadCheck(request.Raw)
		raw, genuine := s.Reply(check, from)
		if !IsCheck(request.Raw) || check.User != s.User() || !check.Nominates || genuine != want {
			t.Fatalf("with password %q: %+v, genuine %v", password, check, genuine)
		}
		var seenAt stun.XORMappedAddress
		if reply := (&stun.Message{Raw: raw}); genuine && (reply.Decode() != nil || reply.TransactionID != request.TransactionID ||
			stun.NewShortTermIntegrity(password).Check(reply) != nil || seenAt.GetFrom(reply) != nil || seenAt.String() != from.String()) {
			t.Errorf("reply %v for %v", reply, seenAt)
		}
	}
}

func TestOnlyTheOfferedCertificateGetsKeys(t *testing.T) {
	ours, offered, other := must(selfsign.GenerateSelfSigned()), must(selfsign.GenerateSelfSigned()), must(selfsign.GenerateSelfSigned())
	for _, shown := range []*tls.Certificate{&offered, &other} {
		ctx, cancel := context.WithTimeout(t.Context(), 20*time.Second)
		defer cancel()
		s, far := must(NewSession(offerFrom(offered), ours)), newPipe()
		far.send = s.Deliver
		browser := must(dtls.ClientWithOptions(far, far.LocalAddr(), dtls.WithCertificates(*shown), dtls.WithInsecureSkipVerify(true),
			dtls.WithSRTPProtectionProfiles(dtls.SRTP_AES128_CM_HMAC_SHA1_80)))
		finished := make(chan error)
		go func() { finished <- browser.HandshakeContext(ctx) }()
		_, _, err := s.Handshake(ctx, func(data []byte) { _, _ = far.Write(data, nil) })
		if theirs := <-finished; (err == nil && theirs == nil) != (shown == &offered) || (err == nil) != (theirs == nil) || ctx.Err() != nil {
			t.Fatalf("offered certificate shown: %v; error: %v", shown == &offered, err)
		}
		_ = browser.Close()
		<-s.Ended()
	}
}

func TestADamagedOfferIsRefusedOrGetsAWellFormedAnswer(t *testing.T) {
	certificate := must(selfsign.GenerateSelfSigned())
	good := offerFrom(certificate)
	rapid.Check(t, func(t *rapid.T) {
		at := rapid.IntRange(0, len(good)).Draw(t, "at")
		offer := good[:at] + rapid.StringMatching(`[ -~\r\n]{0,6}`).Draw(t, "damage") + good[min(len(good), at+rapid.IntRange(0, 9).Draw(t, "cut")):]
		ReadCheck([]byte(offer))
		s, err := NewSession(offer, certificate)
		if err != nil {
			return
		}
		var answer sdp.SessionDescription
		if err := answer.UnmarshalString(s.Answer(netip.MustParseAddrPort("[::1]:4000"))); err != nil || len(answer.MediaDescriptions) != 1 {
			t.Fatalf("the answer to %q: %v", offer, err)
		}
	})
}
