package trunk

import (
	"crypto/rand"
	"fmt"
	mathrand "math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

// speller makes the choices that the grammar of RFC 3261 25.1 leaves to a sender.
type speller struct{ *mathrand.Rand }

func (s speller) one(choices ...string) string { return choices[s.IntN(len(choices))] }
func (s speller) lws() string                  { return s.one(" ", "  ", "\t", " \t ", "\r\n ", " \r\n\t ") }
func (s speller) sws() string                  { return s.one("", "", s.lws()) }
func (s speller) mark(mark string) string      { return s.sws() + mark + s.sws() }
func (s speller) digits(n int) string          { return s.one("", "", "0", "000000000000") + fmt.Sprint(n) }

func (s speller) anyCase(text string) string {
	mixed := []byte(strings.ToLower(text))
	for i := range mixed {
		mixed[i] = s.one(string(mixed[i]), strings.ToUpper(string(mixed[i])))[0]
	}
	return s.one(text, strings.ToLower(text), strings.ToUpper(text), string(mixed))
}

func (s speller) header(value string, names ...string) string {
	return s.anyCase(s.one(names...)) + s.one("", "", " ", "\t ") + ":" + s.sws() + value + "\r\n"
}

// parameters puts the wanted ones among others that mean nothing to us.
func (s speller) parameters(wanted ...string) (text string) {
	all := []string{}
	for i := 0; i < len(wanted); i += 2 {
		all = append(all, s.anyCase(wanted[i])+s.mark("=")+wanted[i+1])
	}
	for i := range s.IntN(4) {
		value := s.one("1", "a.b-c!%*_+`'~", "[2001:db8::1]", `"loss,rate"`, `"a;tag=b;branch=c"`, `"<sip:5@x>, \"\\"`, `""`, `"é = ü"`)
		all = append(all, fmt.Sprint("x", i)+s.one("", s.mark("=")+value))
	}
	s.Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
	for _, parameter := range all {
		text += s.mark(";") + parameter
	}
	return text
}

func (s speller) host() string {
	return s.one("gw.example", "GW-1.example.", "192.0.2.1", "[2001:db8::1]") + s.one("", ":5060", ":05070")
}

// address spells a number, perhaps with a name.
func (s speller) address(user string) string {
	plain := s.one(s.anyCase("sip")+":"+user+"@"+s.host(), s.anyCase("tel")+":"+user)
	escaped := fmt.Sprintf("%%%X%s", user[0], user[1:])
	rich := s.anyCase(s.one("sip", "sips")) + ":" + s.one(user, escaped, user+";cpc=a,b?c", user+":secret") + "@" + s.host() +
		s.one("", ";user=phone", ";a;B=c;maddr=[2001:db8::2]") + s.one("", "?Subject=a%20b&x=")
	name := s.one("", "Ann"+s.lws()+"O'Hare~"+s.lws(), "Ann", `"Hare, Ann; <sip:6035550100@x> \"\\"`+s.sws(), `"party=called"`, `""`, `"Añn"`)
	return s.one(plain, name+"<"+s.one(plain, rich, "tel:"+user+";phone-context=example.com")+">")
}

func (s speller) via(transport, sentBy string, parameters ...string) string {
	return s.anyCase("SIP") + s.mark("/") + "2.0" + s.mark("/") + s.anyCase(transport) + s.lws() +
		strings.Replace(sentBy, "1:", "1"+s.mark(":"), 1) + s.parameters(parameters...)
}

func (s speller) invite(k *call) string {
	k.branch = rand.Text()
	vias := []string{s.via(k.transport, k.addr, "branch", "z9hG4bK"+k.branch), s.via("SCTP", "core.example", "branch", "z9hG4bKbelow")}
	via := s.one(s.header(vias[0], "Via", "v")+s.header(vias[1], "Via", "v"), s.header(vias[0]+s.mark(",")+vias[1], "Via", "v"))
	body := k.audio.sdp()
	caller := s.one(number, "+1"+number, "+1-802-555-0142")
	from, asserted := caller, ""
	if s.IntN(2) == 0 {
		pair := []string{s.address(caller), "<sip:" + s.one("user17", "10000017", "310150123456789") + "@ims.example>"}
		s.Shuffle(2, func(i, j int) { pair[i], pair[j] = pair[j], pair[i] })
		from, asserted = "6035550100", s.header(pair[0]+s.mark(",")+pair[1], "P-Asserted-Identity")
	}
	headers := []string{
		via, asserted,
		s.header(s.address(from)+s.parameters("tag", "peer"), "From", "f"),
		s.header(s.address("911")+s.parameters(), "To", "t"),
		s.header(k.id, "Call-ID", "i"),
		s.header(s.digits(8)+s.lws()+"INVITE", "CSeq"),
		s.header(s.one("", `"a,b"`)+"<sip:peer@"+k.addr+">"+s.parameters(), "Contact", "m"),
		s.header(s.digits(70), "Max-Forwards"),
		s.header("path"+s.mark(",")+"timer", "Supported", "k"),
		s.header(s.digits(1800)+s.parameters("refresher", s.anyCase("uas")), "Session-Expires", "x"),
		s.header(s.anyCase("application")+s.mark("/")+s.anyCase("sdp")+s.one("", s.mark(";")+`a="b;c"`), "Content-Type", "c"),
		s.header(s.digits(len(body)), "Content-Length", "l"),
		s.header(s.one("", `;;,,"<`), "X-Odd.Name~"),
	}
	s.Shuffle(len(headers), func(i, j int) { headers[i], headers[j] = headers[j], headers[i] })
	target := s.one("sip:911@"+k.server.String()+s.one("", ";user=phone;lr"), "SIP:%3911@x.example", "tel:911", "urn:service:sos")
	return "INVITE " + target + " " + s.anyCase("SIP") + "/2.0\r\n" + strings.Join(headers, "") + "\r\n" + body
}

func TestEveryLegalSpellingOfAnInviteIsTheSameCall(t *testing.T) {
	c := start(t, kindSIP, patient)
	peers := []*peer{c.peer(), c.tcpPeer()}
	quoted := regexp.MustCompile(`x\d=(?:"(?:[^"\\]|\\.)*"|[^;,"\s]+)`)
	tight := strings.NewReplacer(" ", "", "\t", "", "\r\n", "")
	for seed := range uint64(200) {
		k := peers[seed%2].newCall(number)
		k.id += `.!%*_+'~()<>:\"/[]?{}@x`
		k.seq = 8
		text := speller{mathrand.New(mathrand.NewPCG(seed, 3261))}.invite(k)
		passed := t.Run(fmt.Sprint(seed), func(t *testing.T) {
			c.t, k.t = t, t
			k.write(text)
			o := c.offer()
			same(t, "the number", o.ANI.Number, number)
			same(t, "the fault", o.Fault, "")
			o.leg.Answer()
			answer := k.response("INVITE", 200)
			same(t, "the count of Vias", len(answer.header.Values("Via")), 2)
			contains(t, answer.get("Via"), ";branch=z9hG4bK"+k.branch)
			contains(t, answer.get("From"), ";tag=peer")
			same(t, "the session timer", answer.get("Session-Expires"), "1800;refresher=uas")
			for _, parameter := range quoted.FindAllString(answer.get("Via")+";"+answer.get("From"), -1) {
				contains(t, tight.Replace(text), tight.Replace(parameter))
			}
			same(t, "the audio's port", answer.port("audio"), uint16(o.leg.Audio().Port()))
			k.ack(answer, "")
			o.leg.HangUp()
			bye := k.inbox.take(t, "BYE", func(m message) bool { return strings.HasPrefix(m.first, "BYE") && m.get("Call-ID") == k.id })
			same(t, "the BYE", bye.first, "BYE sip:peer@"+k.addr+" SIP/2.0")
			k.reply(bye, 200, "")
		})
		if !passed {
			t.Fatalf("the INVITE was:\n%s", text)
		}
	}
}

// The messages are RFC 4475's, from the copy that comes with sipgo.
func TestTortureMessagesRingOrAreRecorded(t *testing.T) {
	module := strings.TrimSpace(string(must(exec.Command("go", "list", "-m", "-f", "{{.Dir}}", "github.com/emiago/sipgo").Output())))
	files := must(filepath.Glob(filepath.Join(module, "sip", "testdata", "torture", "*", "*.dat")))
	if len(files) < 49 {
		t.Fatalf("found %d messages", len(files))
	}
	legal := map[string]bool{"esc01": true, "longreq": true, "inv2543": true, "invut": true, "sdp01": true, "baddate": true}
	var untaken record[string]
	c := start(t, kindSIP, patient, func(o *Options) { o.Untaken = func(_ Offer, why string) { untaken.add(why) } })
	p := c.peer()
	for _, file := range files {
		name, text := strings.TrimSuffix(filepath.Base(file), ".dat"), string(must(os.ReadFile(file)))
		// Responses go to the port that Via names, unless it asks for the sender's.
		text = regexp.MustCompile(`(?im)^(?:via|v)\s*:`).ReplaceAllStringFunc(text, func(via string) string {
			return "Via: SIP/2.0/UDP " + p.addr + ";branch=z9hG4bK" + name + "\r\n" + via
		})
		if name == "wsinv" { // it is within a dialog
			text, legal[name] = regexp.MustCompile(`;\s*tag\s*= 1918181833n`).ReplaceAllString(text, ""), true
		}
		if name == "intmeth" { // our own peer could not read these in the response
			text = strings.NewReplacer("\x00", "x", "\x07", "x", "\x7f", "x").Replace(text)
		}
		rang, recorded := len(c.offers.all()), len(untaken.all())
		p.write(text)
		if !strings.HasPrefix(text, "INVITE") {
			if strings.Contains(file, "/valid/") && !strings.HasPrefix(text, "SIP/") {
				m := p.inbox.take(t, "a response to "+name, func(m message) bool { return strings.HasSuffix(m.get("Via"), name) })
				if !strings.Contains(m.first, " 200 ") && !strings.Contains(m.first, " 405 ") {
					t.Errorf("%s got %s", name, m.first)
				}
			}
			continue
		}
		testkit.Eventually(t, name+" to ring or be recorded", func() bool { return len(c.offers.all()) > rang || len(untaken.all()) > recorded })
		if legal[name] && len(c.offers.all()) == rang {
			t.Errorf("%s did not ring: %s", name, untaken.all()[recorded])
		}
	}
}

func TestInvitesOfOldAndCarelessSendersRing(t *testing.T) {
	c := start(t, kindSIP, patient)
	for _, p := range []*peer{c.peer(), c.tcpPeer()} {
		for _, edits := range [][]string{
			{";branch=z9hG4bK", ";x=", ";tag=peer", ""},
			{"From: <", `From: "Ann "Nan" O"Hare" <`},
			{"From: <", `From: O'Hare, Ann; Jr. <`},
			{"INVITE sip:", "INVITE  sip:", " SIP/2.0\r\n", "  SIP/2.0 \r\n"},
			{"CSeq: 1 ", "CSeq: 4294967295 "},
			{"\r\nMax-Forwards: 70\r\n", "\nMax-Forwards: 70\n"},
			{"Max-Forwards: 70", "Via: nonsense"},
			{"From: <sip:" + number, "P-Asserted-Identity: \"Ann <sip:" + number + "@x>\r\nFrom: <sip:6035550100"},
		} {
			p.write(strings.NewReplacer(edits...).Replace(p.newCall(number).text("INVITE", p.audio.sdp())))
			same(t, "the number with "+edits[1], c.offer().ANI.Number, number)
		}
	}
}

func TestPrackWithLeadingZeros(t *testing.T) {
	c := start(t, kindSIP, patient)
	k := c.peer().newCall(number)
	k.seq = 8
	k.send("INVITE", k.audio.sdp(), "Require: 100rel")
	progress := k.response("INVITE", 183)
	k.join(progress)
	k.ask("PRACK", 200, "", "RAck: 0"+progress.get("RSeq")+"\t09  INVITE")
}
