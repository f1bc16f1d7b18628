package trunk

import (
	"bytes"
	"crypto/tls"
	"crypto/x509"
	"encoding/base64"
	"encoding/pem"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/internal/media"
	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/answerpoint/answerpoint/internal/trunk/wire"
	"github.com/pion/srtp/v3"
)

// selfSigned is a certificate for 127.0.0.1 that trusts only itself.
func selfSigned(t *testing.T) *tls.Config {
	file := testkit.WriteCertificate(t, t.TempDir(), time.Now().Add(time.Hour))
	pair, roots := must(tls.LoadX509KeyPair(file, file)), x509.NewCertPool()
	roots.AddCert(pair.Leaf)
	return &tls.Config{Certificates: []tls.Certificate{pair}, RootCAs: roots}
}

var peerKey = bytes.Repeat([]byte{7}, 30)

func (r *rtpPeer) secureSDP() string {
	return strings.Replace(r.sdp(
		"a=crypto:1 AEAD_AES_256_GCM inline:"+strings.Repeat("A", 60),
		"a=crypto:2 AES_CM_128_HMAC_SHA1_80 inline:"+base64.StdEncoding.EncodeToString(peerKey)+"|2^31",
	), "RTP/AVP", "RTP/SAVP", 1)
}

// encrypt makes the peer speak SRTP with the key in the center's description.
func (r *rtpPeer) encrypt(described message) *rtpPeer {
	contains(r.t, described.body, "RTP/SAVP")
	theirs := must(base64.StdEncoding.DecodeString(regexp.MustCompile(`inline:(\S+)`).FindStringSubmatch(described.body)[1]))
	out := must(srtp.CreateContext(peerKey[:16], peerKey[16:], srtp.ProtectionProfileAes128CmHmacSha1_80))
	in := must(srtp.CreateContext(theirs[:16], theirs[16:], srtp.ProtectionProfileAes128CmHmacSha1_80))
	r.seal = func(packet []byte) []byte { return must(out.EncryptRTP(nil, packet, nil)) }
	r.open = func(packet []byte) []byte { return must(in.DecryptRTP(nil, packet, nil)) }
	return r
}

func TestIncomingTLSAndSRTP(t *testing.T) {
	config := selfSigned(t)
	c := start(t, kindSIP, func(o *Options) { o.TLSListen, o.TLS, o.Groups[0].RequireSRTP = "127.0.0.1:0", config, true })
	k := c.peer().over("TLS", must(tls.Dial("tcp", c.agent.Addr(wire.TLS).String(), config))).newCall(number)
	progress := k.ask("INVITE", 183, k.audio.secureSDP())
	contains(t, progress.contact()+progress.body, "transport=tls", "a=crypto:2 ")
	leg := c.answer(k, c.offer().leg)
	k.ask("INVITE", 488, k.audio.sdp())
	c.bothWays(leg, k.audio.encrypt(progress), progress)
	leg.HangUp()
	contains(t, k.request("BYE").get("Via"), "SIP/2.0/TLS")
}

func TestPlainOfferOnAnSRTPTrunkRingsButCarriesNoPlainAudio(t *testing.T) {
	c := start(t, kindSIP, func(o *Options) { o.Groups[0].RequireSRTP = true })
	k := c.peer().call(number)
	o := c.offer()
	same(t, "the fault", o.Fault, "no encrypted audio offered")
	o.leg.Answer()
	ok := k.response("INVITE", 200)
	same(t, "the plain audio port", ok.port("audio"), 0)
	k.ack(ok, "")
	again := k.request("INVITE")
	k.reply(again, 200, k.audio.secureSDP())
	c.bothWays(o.leg, k.audio.encrypt(again), again)
}

func TestOutgoingTLSChecksTheCertificate(t *testing.T) {
	config := selfSigned(t)
	listener := must(tls.Listen("tcp", "127.0.0.1:0", config))
	defer listener.Close()
	dialWith := func(roots *tls.Config) (*center, *Leg, *peer) {
		c := start(t, kindSIP, func(o *Options) {
			o.TLS, o.Outbound, o.Groups[0].RequireSRTP = roots, listener.Addr().String()+";transport=tls", true
		})
		return c, c.dial(Dial{To: "8025550199"}), c.peer().over("TLS", must(listener.Accept()))
	}
	c, leg, _ := dialWith(selfSigned(t))
	c.expect(leg, Ended, "cannot be reached")

	c, leg, p := dialWith(config)
	invite := p.request("INVITE")
	p.reply(invite, 200, p.audio.secureSDP())
	c.expect(leg, Connected, "")
	c.bothWays(leg, p.audio.encrypt(invite), invite)
}

// baresipEcho sends back whatever it hears.
const baresipEcho = `sip_listen 127.0.0.1:0
net_interface 127.0.0.1
module_path /usr/lib/baresip/modules
module g711.so
module srtp.so
module aubridge.so
module_tmp account.so
module_app menu.so
audio_player aubridge,echo
audio_source aubridge,echo
`

func TestBaresipCallsOverTLSWithSRTP(t *testing.T) {
	t.Parallel()
	program, config, folder := testkit.Program(t, "baresip", "baresip-core"), selfSigned(t), t.TempDir()
	c := start(t, kindSIP, func(o *Options) { o.TLSListen, o.TLS, o.Groups[0].RequireSRTP = "127.0.0.1:0", config, true })
	for name, text := range map[string]string{
		"config":   baresipEcho + "sip_cafile " + filepath.Join(folder, "ca.pem") + "\n",
		"accounts": "<sip:" + number + "@127.0.0.1;transport=tls>;regint=0;mediaenc=srtp-mand\n",
		"ca.pem":   string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: config.Certificates[0].Certificate[0]})),
	} {
		same(t, "the error", os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600), nil)
	}
	run(t, program, "-f", folder, "-e", "/dial sip:911@"+c.agent.Addr(wire.TLS).String()+";transport=tls")
	o, ear := c.offer(), &loudness{}
	same(t, "the number and fault", o.ANI.Number+o.Fault, number)
	o.leg.Answer()
	c.options.Mixer.SetBridge("test", []media.Route{
		{To: o.leg.Audio(), From: []media.Feed{{Source: audio.Busy()}}},
		{To: ear, From: []media.Feed{{Source: o.leg.Audio()}}},
	})
	testkit.Eventually(t, "our tone to come back", ear.heard.Load)
	o.leg.HangUp()
	c.expect(o.leg, Ended, "released")
}
