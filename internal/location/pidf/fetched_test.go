package pidf

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/answerpoint/answerpoint/internal/calls"
)

func heldResponse(presence string) string {
	_, presence, _ = strings.Cut(presence, "?>")
	return `<locationResponse xmlns="urn:ietf:params:xml:ns:geopriv:held"><locationUriSet/>` + presence + "</locationResponse>"
}

func TestReferencesAreFoundHoweverTheHeadersAreLaidOut(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		want := []calls.Reference{{URI: "sip:a@lis.example;transport=tcp", Purpose: calls.PurposeLocation}}
		values := []string{"<urn:emergency:uid:callid:a1:x.example>;purpose=emergency-CallId", "<cid:a@x>;purpose=EmergencyCallData.VEDS"}
		for i := range rapid.IntRange(0, 6).Draw(t, "links") {
			uri := fmt.Sprint("https://adr.example/", i, rapid.StringMatching(`[a-z,;=?&]{0,9}`).Draw(t, "path"))
			purpose := rapid.SampledFrom([]string{";purpose=EmergencyCallData.Comment", " ; x=1 ; PURPOSE = EmergencyCallData.Comment;y"}).Draw(t, "purpose")
			values, want = append(values, "<"+uri+">"+purpose), append(want, calls.Reference{URI: uri, Purpose: "EmergencyCallData.Comment"})
		}
		if rapid.Bool().Draw(t, "on one line") {
			values = []string{strings.Join(values, ", ")}
		}
		if got := Read(nil, []string{"<" + want[0].URI + ">"}, values...).References; !slices.Equal(got, want) {
			t.Fatalf("got %v", got)
		}
	})
}

func TestReferencesAreBounded(t *testing.T) {
	var values []string
	for i := range 2 * calls.MaxReferences {
		values = append(values, fmt.Sprintf("<https://adr.example/%d>;purpose=EmergencyCallData.Comment", i))
	}
	r := Read(nil, nil, values...)
	if wantFault(t, r, calls.FaultTooMuch); len(r.References) != calls.MaxReferences {
		t.Errorf("got %d", len(r.References))
	}
	wantFault(t, Read(nil, nil, "<https://adr.example/"+strings.Repeat("a", maxURI)+">;purpose=EmergencyCallData.Comment"), "too long")
}

func TestALocationServersAnswer(t *testing.T) {
	body := presence(holder("tuple", house+circle, `<provided-by><EmergencyCallDataReference purpose="EmergencyCallData.Comment" ref="https://adr.example/1"/></provided-by>`))
	for _, answer := range []string{body, heldResponse(body)} {
		if r, err := ReadLocationAnswer([]byte(answer)); err != nil || r.Address() != houseAddress || r.Location == nil || len(r.References) != 1 {
			t.Errorf("got %+v, %v", r, err)
		}
	}
	for answer, words := range map[string]string{
		`<error code="locationUnknown"/>`: "does not know where", `<h:error code="novel"/>`: "reports an error (novel)",
		"": "no location yet", heldResponse(presence()): "no location yet", "<locationResponse/>": "no location yet", "{}": "cannot be read",
	} {
		if _, err := ReadLocationAnswer([]byte(answer)); err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("%s: got %v", answer, err)
		}
	}
}

func TestAFetchedLocationGoesOnInPlaceOfTheOneThatCame(t *testing.T) {
	came := []Part{locationPart("", located(circle))}
	call := &calls.Call{Data: read(located("<Point><pos>44.3 -72.6</pos></Point>"))}
	call.PositionAt = call.StartedAt.AddDate(2025, 0, 0)
	if onward, _ := Onward(call, came); len(onward) != 1 || Read(onward, nil).Location.Lat != 44.3 {
		t.Errorf("got %s", onward)
	}
}

func FuzzAnswers(f *testing.F) {
	f.Add(heldResponse(withProvidedBy()), "<https://adr.example/a,b>;purpose=EmergencyCallData.Comment, cid:a;purpose=x")
	f.Add(`<error code="timeout"/>`, "")
	f.Add(subscriber, "")
	f.Fuzz(func(t *testing.T, body, callInfo string) {
		location, err := ReadLocationAnswer([]byte(body))
		data, _ := ReadDataAnswer([]byte(body))
		links := Read(nil, nil, callInfo)
		if _, unstorable := json.Marshal([]Result{location, data, links}); unstorable != nil || (err == nil) == location.IsZero() ||
			data.Locates() || len(links.References) > calls.MaxReferences {
			t.Fatalf("got %+v (%v), %+v, %+v", location, err, data, links)
		}
	})
}
