package trunk

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"strings"
	"sync"
	"time"

	"github.com/answerpoint/answerpoint/internal/location/pidf"
	"github.com/answerpoint/answerpoint/internal/trunk/sdp"
	"github.com/answerpoint/answerpoint/internal/trunk/ua"
	"github.com/emiago/sipgo/sip"
)

// A test call (RFC 6881 15) is answered by the server, takes no trunk, and is not kept over a restart.

const (
	testsApart   = 2 * time.Minute // for one device
	maxTesters   = 500             // in that time
	maxTests     = 8               // at once
	maxRefusals  = 50              // that are logged in that time
	testPackets  = 3
	testLength   = 5 * time.Second
	briefestTest = time.Second // with nothing to loop back
)

var (
	testService = regexp.MustCompile(`(?i)^urn:service:test([.:]|$)`)
	testOfSOS   = regexp.MustCompile(`(?i)^urn:service:test[.:]sos(\.[-.\w]{1,60})?$`)
)

// testers keeps tests from using up what calls need.
type testers struct {
	mu       sync.Mutex
	last     map[string]time.Time // by device
	running  int
	refusals int
	since    time.Time // when refusals were last forgotten
}

// admit begins a test, or says why not.
func (t *testers) admit(device string, now time.Time) (whyNot string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.last == nil {
		t.last = map[string]time.Time{}
	}
	maps.DeleteFunc(t.last, func(_ string, at time.Time) bool { return now.Sub(at) >= testsApart })
	if _, again := t.last[device]; again {
		return "it came within two minutes of the last"
	}
	if t.running == maxTests || len(t.last) == maxTesters {
		return "there were too many tests"
	}
	t.last[device] = now
	t.running++
	return ""
}

func (t *testers) end() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.running--
}

// logsRefusal keeps a device that repeats itself from filling the journal.
func (t *testers) logsRefusal(now time.Time) bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	if now.Sub(t.since) >= testsApart {
		t.since, t.refusals = now, 0
	}
	t.refusals++
	return t.refusals <= maxRefusals
}

// isTest goes by the request URI alone: in doubt, a call rings.
func (n *Network) isTest(in ua.Invitation) bool {
	return n != nil && testService.MatchString(in.Dialed)
}

// beginTest logs a test, and gives the status to answer it with. After a 200, testers.end must follow.
func (n *Network) beginTest(in ua.Invitation, group, location string) int {
	caller, now := fmt.Sprintf("%.60s", append(in.Callers[:len(in.Callers):len(in.Callers)], "an unnamed caller")[0]), time.Now()
	status, outcome := sip.StatusOK, "answered, with the location "+location
	if !testOfSOS.MatchString(in.Dialed) {
		status, outcome = sip.StatusNotFound, "refused, as there is no such test"
	} else if whyNot := n.tests.admit(in.Source.String()+" "+caller, now); whyNot != "" {
		status, outcome = sip.StatusBusyHere, "refused, as "+whyNot
	}
	if status == sip.StatusOK || n.tests.logsRefusal(now) {
		n.Tested(group, fmt.Sprintf("%.80s from %s: %s", in.Dialed, caller, outcome))
	}
	return status
}

// testedLocation is where a test says that it is. A link is named, and not followed.
func testedLocation(in ua.Invitation) string {
	data := pidf.Read(in.Parts, in.Geolocation)
	var fix, link string
	if data.Location != nil {
		fix = data.Location.Coordinates()
	}
	if len(data.References) > 0 {
		link = data.References[0].URI
	}
	return fmt.Sprintf("%.300s", cmp.Or(strings.Trim(data.Address()+", "+data.Place(), ", "), fix, link, "not given"))
}

// testPage answers a MESSAGE that is a test.
func (n *Network) testPage(in ua.Invitation, group string) Verdict {
	status := n.beginTest(in, group, testedLocation(in))
	if status == sip.StatusOK {
		n.tests.end()
	}
	return Verdict{Status: status}
}

// testCall answers an INVITE that is a test, gives the loopback that it asks for, and hangs up.
func (n *Network) testCall(leg *ua.Leg, in ua.Invitation, group Group) {
	location := testedLocation(in)
	if status := n.beginTest(in, group.Name, location); status != sip.StatusOK {
		leg.Refuse(status)
		return
	}
	loopbacks := sdp.Loopbacks(in.Description())
	_, loopsText := loopbacks[sdp.Text]
	texts := testPackets
	profile := group.profile(func(change Change) {
		switch change.Kind {
		case Ended:
			n.tests.end()
		case TextReceived:
			if texts--; loopsText && texts >= 0 {
				leg.SendText(change.Text)
			}
		default:
		}
	}, nil)
	profile.Message = func(ua.Message) Verdict { return Verdict{Status: sip.StatusOK} }
	profile.Extras = ua.Extras{
		Parts: []Part{{ContentType: "text/plain;charset=utf-8", Body: []byte(cmp.Or(n.Name, n.Domain) + "\r\n" + in.Dialed + "\r\n" + location + "\r\n")}},
		Amend: func(answer []byte) []byte { return sdp.AsMirror(answer, loopbacks) },
	}
	leg.Accept(profile)
	if how, wanted := loopbacks[sdp.Audio]; wanted {
		leg.Audio().Mirror(how, testPackets, func() {
			if !loopsText {
				leg.HangUp()
			}
		})
	}
	leg.Answer()
	if len(loopbacks) == 0 {
		leg.After(briefestTest, leg.HangUp)
	} else {
		leg.After(cmp.Or(n.testLength, testLength), leg.HangUp)
	}
}
