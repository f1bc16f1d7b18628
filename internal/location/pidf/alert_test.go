package pidf

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/answerpoint/answerpoint/internal/calls"
)

const burglary = `<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2"><identifier>S-1</identifier><sender>sip:sensor@alarm.example</sender>
<sent>2026-01-04T20:57:35-05:00</sent><status>Actual</status><msgType>Alert</msgType><scope>Private</scope><incidents>abc1234</incidents>
<info><category>Security</category><event>BURGLARY</event><urgency>Expected</urgency><severity>Moderate</severity><certainty>Likely</certainty>
<headline>Rear door</headline><description>Glass broke</description><parameter><valueName>Zone</valueName><value>4</value></parameter>
<area><areaDesc>Shop</areaDesc><circle>44.26,-72.57 0</circle></area></info></alert>`

func alertParts(text string) []Part {
	return []Part{{ContentType: "application/EmergencyCallData.CAP+xml", ContentID: "a@alarm.example", Body: []byte(text)}}
}

func TestAnAlertIsShownInFull(t *testing.T) {
	fetched, err := ReadDataAnswer([]byte(burglary))
	for _, data := range []Result{Read(alertParts(burglary), nil), fetched} {
		rows := fmt.Sprint(data.Rows)
		for _, want := range []string{"Alert: BURGLARY: Rear door", "Glass broke", "Moderate", "Zone 4", "sensor@alarm.example", "abc1234", "Shop"} {
			if !strings.Contains(rows, want) || err != nil || data.Location != nil || data.Faults != nil {
				t.Errorf("no %q in %+v (%v)", want, data, err)
			}
		}
	}
	for change, want := range map[[2]string]string{
		{">Actual<", ">Test<"}: "Alert (marked TEST): B", {">Alert<", ">Cancel<"}: "Alert canceled by its sender: B", {">Alert<", ">Update<"}: "Alert updated: B",
	} {
		if got := Read(alertParts(strings.Replace(burglary, change[0], change[1], 1)), nil).Latest(calls.AlertLabel); !strings.HasPrefix(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAnAlertIsFoundOrItsFaultNamed(t *testing.T) {
	const update = `<alert><identifier>2</identifier><sender>s</sender><references>s,1,2026-01-04T20:57:35-05:00</references><info/></alert>`
	for _, c := range []struct {
		body, info string
		want       Alert
		found      bool
	}{
		{burglary, "", Alert{Thread: "sip:sensor@alarm.example abc1234"}, true}, {update, "", Alert{Thread: "s 1"}, true},
		{burglary[:200], "", Alert{Error: AlertCorrupt}, true}, {"<alert/>", "", Alert{Error: AlertUnclear}, true},
		{"", "cid:a@alarm.example;purpose=EmergencyCallData.cap", Alert{Error: AlertNotFound}, true},
		{"", "<https://alarm.example/1>;purpose=emergencycalldata.CAP", Alert{}, true},
		{"", "<cid:a@alarm.example>;purpose=EmergencyCallData.Comment", Alert{}, false},
	} {
		parts := alertParts(c.body)[:min(1, len(c.body))]
		if got, found := FindAlert(parts, []string{c.info}); got != c.want || found != c.found {
			t.Errorf("%.40q %s: got %+v, %v", c.body, c.info, got, found)
		}
	}
}

func TestAVehiclesRefusalIsPutInWords(t *testing.T) {
	refusal := control(`<ack ref="x"><actionResult action="lamp" success="false"/><actionResult action="send-data" success="false" reason="damaged" details="No power"/></ack>`)
	if got := CrashRefusal([]Part{CrashAck("x", true), refusal}); got != "it is too damaged: No power" {
		t.Errorf("got %q", got)
	}
}

// checkAlert holds that what is accepted is shown, and that any text of a vehicle's comes back as text.
func checkAlert(t rapid.TB, text string) {
	parts := alertParts(text)
	if alert, _ := FindAlert(parts, []string{text}); alert.Error != AlertCorrupt && Read(parts, nil).Latest(calls.AlertLabel) == "" {
		t.Errorf("%q is accepted, and not shown", text)
	}
	ref, received, _ := Crash([]Part{{ContentType: "application/EmergencyCallData.VEDS+xml", ContentID: text, Body: []byte(text)}})
	if ack, err := parseXML(CrashAck(ref, received).Body); err != nil || len(ack.children) != 1 || len(ack.child("ack").attributes) != 2 {
		t.Errorf("%q is acknowledged with %+v (%v)", text, ack, err)
	}
	if why := CrashRefusal([]Part{{ContentType: controlType, Body: []byte(text)}}); strings.ContainsAny(why, "\r\n") {
		t.Errorf("the refusal is %q", why)
	}
}

func TestAnAlertWithAnyPartCutOutIsShownOrRefused(t *testing.T) {
	pieces := strings.SplitAfter(burglary, ">")
	rapid.Check(t, func(t *rapid.T) {
		from := rapid.IntRange(0, len(pieces)).Draw(t, "from")
		to := rapid.IntRange(from, len(pieces)).Draw(t, "to")
		checkAlert(t, strings.Join(pieces[:from], "")+strings.Join(pieces[to:], ""))
	})
}

func FuzzAlert(f *testing.F) {
	f.Add(burglary)
	f.Add(string(control(`<ack ref="x"><actionResult action="send-data" success="false"/></ack>`).Body))
	f.Fuzz(func(t *testing.T, text string) { checkAlert(t, text) })
}
