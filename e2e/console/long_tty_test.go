package console

import (
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/answerpoint/answerpoint/internal/tty"
)

// Baudot carries six characters a second, so this test takes over a minute and a half.
// It runs beside the lanes, from their start, so that they need not wait for it at their end.
func TestALongTTYConversationInTheBrowser(t *testing.T) {
	t.Parallel()
	site := suite.StartForBrowser(t, rig.Options{})
	console, caller := suite.SignIn(t, site, "taker1", 1), site.Call(suite.Sam)
	device, printed := suite.UseTTY(caller, tty.Baudot)
	console.Until("a watch for the TTY chime", `setInterval(() => { window.chimed ||= speakerLevel(1800) > -60 }, 20)`)
	testkit.Eventually(t, "ringback", func() bool { return caller.Hears(440) })
	rig.Must(t, device.Send("HELP GA "))
	console.Sees("#ringing", "TTY")
	console.Until("the chime", "chimed")
	console.Sees("#text-log", "HELP GA")

	console.Press("F1")
	console.Sees("#text-head", "Baudot 45.45", "Microphone muted")
	console.Press("Alt+4")
	console.Sees("#text-log .centre-line i", "Q GA")
	printed.Shows(t, "WHAT ADDRESS TO SEND HELP Q GA ")
	whole := "HELP GA WHAT ADDRESS TO SEND HELP Q GA "
	for _, turn := range [][2]string{
		{"75 QUARRY RD THE SIDE DOOR IS OPEN MY HUSBAND FELL ON THE STAIRS GA ", "help is on the way is he awake and is he breathing normally q ga "},
		{"HE IS BREATHING BUT NOT AWAKE AND HIS HEAD IS BLEEDING A LITTLE GA ", "do not move him press a clean cloth gently on the cut and watch him ga "},
		{"OK I HAVE A TOWEL HE IS STARTING TO OPEN HIS EYES WHAT DO I DO NOW GA ", "keep him still and warm the ambulance is 2 minutes away ga "},
		{"I SEE THE LIGHTS THEY ARE AT THE DOOR THANK YOU GA TO SK ", "you did well goodbye sksk"},
	} {
		testkit.Eventually(t, "the center's carrier to drop", func() bool { return caller.Lacks(1400) })
		rig.Must(t, device.Send(turn[0]))
		console.Sees("#text-log", turn[0])
		console.Press("Shift+F7")
		console.Type(turn[1] + "\r")
		printed.Shows(t, strings.ToUpper(turn[1]))
		whole += turn[0] + strings.ToUpper(turn[1])
	}
	console.Screenshot("tty")
	if len(whole) <= 511 {
		t.Fatalf("the conversation is only %d characters", len(whole))
	}
	showsWhole := `[...document.querySelectorAll("#text-log .said")].map((e) => e.textContent).join("") === "` + whole + `"`
	console.Until("the whole conversation, and no echo", showsWhole)

	console.Press("F2")
	console.Open(site.URL)
	console.Until("the console to connect", rig.Select("#headset")+".srcObject")
	console.Press("Shift+F2")
	console.Until("the conversation after a hold and a reload", showsWhole)
	console.Press("Alt+S")
	console.Sees("#text-log .other-shift", tty.OtherShift("HELP"))
	colleague := site.Seat("taker2", 2)
	call := colleague.Do("barge", colleague.Find(suite.Sam, rig.InState("talking")), nil)
	if len(call.TTY.Review) != 511 || !strings.HasSuffix(call.TTY.Review, "GOODBYE SKSK") {
		t.Errorf("a colleague's review buffer is %q", call.TTY.Review)
	}
	caller.HangUp()
	colleague.Until("the end", call, rig.InState("ended"))
	suite.PageShows(t, colleague, "/calls/"+call.ID+"/print", "HELP GA", "75 QUARRY RD", "GOODBYE SKSK")
}
