package audio

import (
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

func TestInstantRecallWhileOnAnotherCall(t *testing.T) {
	site := suite.StartForBrowser(t, rig.Options{})
	console, super := suite.SignIn(t, site, "super", 9), site.Seat("super", 0)
	console.Sees("#recall", "no calls yet")
	first := site.Call(suite.Dana)
	console.Press("F1")
	suite.Talking(t, console, first)
	call := super.Find(suite.Dana, rig.Located)
	suite.AwaitRecorded(t, super, call, 0, first.Hertz, 60)
	console.Press("F10")
	second := site.Call(suite.Lee)
	super.Find(suite.Lee, rig.Located)
	console.Press("F1")
	suite.Talking(t, console, second)
	console.Sees("#recall", "(802) 555-0129")

	const sound = `document.querySelector("#player audio")`
	console.Press("Ctrl+H")
	console.Sees("#recall-title", "(802) 555-0142")
	console.Press("Ctrl+S")
	console.Press("Ctrl+S")
	console.Until("half speed", sound+".playbackRate === 0.5")
	testkit.Eventually(t, "both sides of the first call, at their own pitch", func() bool {
		return console.Hears(first.Hertz) && console.Hears(rig.MicrophoneHertz)
	})
	console.Press("Ctrl+K")
	testkit.Eventually(t, "the first caller alone, unheard by the second", func() bool {
		return console.Hears(first.Hertz) && console.Lacks(rig.MicrophoneHertz) && second.Hears(rig.MicrophoneHertz) && second.Lacks(first.Hertz)
	})
	console.Press("Ctrl+Space")
	console.Click("#player input", "")
	console.Until("the middle", "Math.abs("+sound+".currentTime / "+sound+".duration - 0.5) < 0.02")
	console.Until("a waveform", `(() => {
		const canvas = document.querySelector("#player canvas");
		return canvas.getContext("2d").getImageData(0, canvas.height / 4 - 3, canvas.width, 1).data.some(Boolean);
	})()`)
	console.Until("no page scroll", suite.FitsTheScreen)
	console.Screenshot("recall")
	console.Press("Ctrl+D")
	console.Until("five seconds back", "Math.abs("+sound+".currentTime - Math.max(0, "+sound+".duration / 2 - 5)) < 0.5")

	suite.AwaitRecorded(t, super, super.Find(suite.Lee, rig.Located), 0, second.Hertz, 30)
	console.Press("Ctrl+L")
	testkit.Eventually(t, "the live call so far", func() bool { return console.Hears(second.Hertz) })
	console.Press("F2")
	console.Until("a change of call to stop the playing", sound+".paused && !"+rig.Select("#recall-sheet:popover-open"))

	console.Open(site.URL + "/calls/" + call.ID)
	console.Click("#player button", "Play")
	testkit.Eventually(t, "the call's page to play it", func() bool { return console.Hears(first.Hertz) })
	console.Fill("#legal-hold-reason", "Case 26-0142\r")
	console.Sees("#legal-hold", "Under legal hold by super", "Case 26-0142", "Lift the hold")
	console.Screenshot("recording-card")
	console.Click("#legal-hold a", "All legal holds")
	console.Sees("table", call.ID, "Case 26-0142")
	console.Screenshot("legal-holds")
}
