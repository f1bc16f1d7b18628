package audio

import (
	"fmt"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/answerpoint/answerpoint/internal/tty"
)

// The site's media address is loopback, as the demo's is. Firefox is listened to, so the test joins no lane.
func TestFirefoxSaysWhatItNeedsAndThenTakesAVoiceCallAndATTYCall(t *testing.T) {
	const preference = "media.peerconnection.ice.loopback"
	firefox := testkit.Program(t, "firefox-esr", "firefox-esr")
	site := rig.Start(t, suite.Program, rig.Options{})
	signInWith := func(switchedOn ...string) *rig.Firefox {
		console := rig.OpenFirefox(t, firefox, switchedOn...)
		console.Open(site.URL + "/sign-in")
		console.Until("the focus on the name", `document.activeElement.name === "username"`)
		console.Type("taker1" + rig.KeyTab + rig.Password + rig.KeyEnter)
		console.Until("the console", rig.Select("#keys")+` && document.readyState === "complete" && window.speaker`)
		console.Type(rig.KeyEsc + "x") // away with the sound check; a key also lets the page make sound
		return console
	}
	unprepared := signInWith()
	unprepared.Sees("#trouble", "set "+preference+" to true, and restart Firefox")
	unprepared.Screenshot("firefox-advice")
	unprepared.Quit()

	console := signInWith(preference)
	console.Until("the headset, and no trouble", rig.Select(`#cues[data-headset="on"]`)+" && "+rig.Select("#trouble")+".hidden")
	press := func(name, key string) {
		console.Until("the button for "+name, rig.Select(`#keys [data-key="`+name+`"]:enabled`))
		console.Type(key)
	}
	caller := site.Call(suite.Dana)
	console.Sees("#ringing", "555-0142")
	press("F1", rig.KeyF1)
	console.Sees("#call", "142 N Orchard Hill Rd")
	console.Until("the console to hear the caller", fmt.Sprintf("speakerLevel(%v) > -48", caller.Hertz))
	testkit.Eventually(t, "the caller to hear the console", func() bool { return caller.Hears(rig.MicrophoneHertz) })
	console.Screenshot("firefox-voice")
	press("F10", rig.KeyF10)
	testkit.Eventually(t, "the call to end", caller.IsEnded)

	device, printed := suite.UseTTY(site.Call(suite.Lee), tty.Baudot)
	console.Sees("#ringing", "555-0129")
	press("F1", rig.KeyF1)
	console.Until("the call", rig.Select("#cues")+".dataset.speaking")
	rig.Must(t, device.Send("HUSBAND FELL GA "))
	console.Sees("#text-log", "FELL GA")
	console.Type("is he awake q ga")
	printed.Shows(t, "IS HE AWAKE Q GA")
	console.Screenshot("firefox-tty")
}
