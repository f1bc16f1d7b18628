package trunk

import (
	"fmt"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/internal/trunk/body"
)

const (
	pseudo     = "8025119001"
	identifier = "<urn:emergency:uid:callid:a1b2c3d4e5f6:esinet.example>;purpose=emergency-CallId"
)

var somewhere = Enclosure{Locations: []Part{{ContentType: "application/pidf+xml", Body: []byte("<presence/>")}}}

func TestEachSpellingOfThePANIIsReadByAnotherCenter(t *testing.T) {
	for spelling, want := range map[string][3]string{
		"":             {"X-Pseudo-ANI", pseudo, number + pseudo},
		paniChargeInfo: {"P-Charge-Info", "<sip:" + pseudo + "@", number + pseudo},
		paniSpill:      {"P-Asserted-Identity", "<sip:*44" + number + "%23*" + pseudo + "%23@", number + pseudo},
		paniCaller:     {"From", "<sip:" + pseudo + "@", pseudo},
		paniNone:       {"From", "<sip:" + number + "@", number},
	} {
		spell := func(o *Options) { o.Groups[0].PANI = spelling }
		p, second := newPeer(t, loopback), start(t, kindSIP, spell)
		for _, outbound := range []string{p.addr, second.Addr().String()} {
			start(t, kindSIP, spell, func(o *Options) { o.Outbound = outbound }).dial(Dial{To: outside, From: number, Pseudo: pseudo, Flashing: true})
		}
		contains(t, p.request("INVITE").get(want[0]), want[1])
		got := second.offer().ANI
		same(t, "what "+spelling+" brought", got.Number+got.Pseudo, want[2])
	}
}

func TestABillingNumberIsNoPANI(t *testing.T) {
	c := start(t, kindSIP)
	c.peer().call(number, "P-Charge-Info: <sip:8025550100@x>", "X-Pseudo-ANI: 12")
	same(t, "the pANI", c.offer().ANI.Pseudo, "")
}

func TestWhatACallBroughtOutlivesARestartAndGoesOn(t *testing.T) {
	var kept keepsake
	c := start(t, kindSIP, kept.install)
	k := c.peer().newCall(number)
	kind, data := body.Join([]byte(k.audio.sdp()), []Part{
		{ContentType: "application/pidf+xml", ContentID: "second", Body: []byte("<second/>")},
		{ContentType: "application/pidf+xml", ContentID: "first", Body: []byte("<first/>")},
		{ContentType: "application/EmergencyCallData.DeviceInfo+xml", Body: []byte("<device/>")},
		{ContentType: "application/EmergencyCallData.Control+xml", Body: []byte("<control/>")},
		{ContentType: "application/EmergencyCallData.VEDS+xml", Body: []byte(strings.Repeat("x", maxEnclosed))},
		{ContentType: "image/jpeg", Body: []byte("picture")},
	})
	k.send("INVITE", string(data), "Content-Type: "+kind, "Geolocation: <cid:first>, <https://lis.example/a,b>;loc-src=x",
		"Call-Info: <http://x.example/me.jpg>;purpose=icon , "+strings.Replace(identifier, ";", " ; ", 1),
		"Call-Info: <https://adr.example/1>;purpose=EmergencyCallData.ServiceInfo, <a:b c>;purpose=emergency-IncidentId")
	c.answer(k, c.offer().leg)
	k.settled()
	c, leg := kept.restart(c, kindSIP, Fate{Answered: true})

	p := c.peer()
	c.dial(Dial{To: "sip:1@" + p.addr, Enclosure: leg.Brought()})
	invite := p.request("INVITE")
	parts := body.Split(invite.get("Content-Type"), "", []byte(invite.body)).Parts
	same(t, "the count of parts", len(parts), 3)
	same(t, "the parts", fmt.Sprintf("%s%s%s", parts[0].Body, parts[1].Body, parts[2].Body), "<first/><second/><device/>")
	same(t, "Geolocation", strings.Join(invite.header.Values("Geolocation"), " "),
		fmt.Sprintf("<cid:%s> <cid:%s> <https://lis.example/a,b>", parts[0].ContentID, parts[1].ContentID))
	same(t, "Call-Info", strings.Join(invite.header.Values("Call-Info"), " "),
		"<cid:"+parts[2].ContentID+">;purpose=EmergencyCallData.DeviceInfo "+identifier+" <https://adr.example/1>;purpose=EmergencyCallData.ServiceInfo")
}

func TestAnInviteThatIsRepeatedAfterARestartIsWhole(t *testing.T) {
	var kept keepsake
	c := start(t, kindSIP, kept.install, patient)
	p := c.peer()
	c.dial(Dial{To: "sip:1@" + p.addr, From: number, Pseudo: pseudo, Enclosure: somewhere})
	first := p.request("INVITE")
	_ = c.Close()
	for len(p.inbox.all()) > 0 {
		p.request("INVITE")
	}
	kept.restart(c, kindSIP, Fate{}, patient)
	again := p.request("INVITE")
	contains(t, again.body, "<presence/>")
	same(t, "the headers", again.get("Geolocation")+again.get("X-Pseudo-ANI"), first.get("Geolocation")+pseudo)
}

func TestAGatewayThatCannotTakeALocationStillGetsTheCall(t *testing.T) {
	for _, status := range []int{415, 424, 488, 0} { // 0 is a datagram that never arrives
		c := start(t, kindSIP, impatient)
		p := c.peer()
		leg := c.dial(Dial{To: "sip:1@" + p.addr, From: number, Pseudo: pseudo, Enclosure: somewhere})
		invite := p.request("INVITE")
		if status != 0 {
			p.reply(invite, status, "")
		}
		invite = p.requestAfter(invite, "INVITE")
		same(t, "what is left", invite.get("Content-Type")+invite.get("Geolocation")+invite.get("X-Pseudo-ANI"), "application/sdp"+pseudo)
		p.reply(invite, 200, p.audio.sdp())
		c.expect(leg, PartsLeftOut, "")
		c.expect(leg, Connected, "")
	}
}
