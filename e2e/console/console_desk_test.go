package console

import (
	"fmt"
	"testing"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

func TestNoSlipTakesACallTakerOffACall(t *testing.T) {
	inEveryWindow(t, rig.Options{}, func(t *testing.T, d desk) {
		d.site.Call(suite.Dana)
		call := d.answer(suite.Dana)
		d.Until("a mark that a reload would wipe out", "window.samePage = true")
		d.Click("header button", "Menu")
		d.Shows("#sign-out :disabled", "finish your calls first")
		d.Click("#sign-out", "")
		d.Strike("Esc")
		d.Strike("F5")
		d.Sees("#refusal", "does not reload")
		d.Until("Back", "!history.back()")
		d.Sees("#refusal", "Back does nothing")

		history := d.NewTab()
		history.Open(d.site.URL + "/history")
		history.Click("nav a", "Console")
		history.Shows("#trouble", "open in another window", "Move it to this window")
		history.Open("about:blank")
		d.Until("the first window to be live and unchanged", "samePage && "+rig.Select("#trouble")+".hidden && "+rig.Select(`#cues[data-headset="on"]`))

		d.Do(chromedp.Reload())
		d.speaksOn(call)
		d.Until("the position to come back to the same window", rig.Select("#headset")+".srcObject && "+rig.Select("#trouble")+".hidden")
		if asked := d.Prompts.Load(); asked != 1 {
			t.Errorf("leaving the page asked %d times", asked)
		}
		d.Press("F10")
		d.Sees("#call", "Ended")
		d.Press("Alt+Q")
		d.Click("#sign-out button", "Sign out")
		d.Until("the sign-in page", `location.pathname === "/sign-in"`)
		if asked := d.Prompts.Load(); asked != 1 {
			t.Errorf("signing out with no call asked too")
		}
	})
}

// plugs lets a test unplug Chromium's fake devices by name, and keeps what the page does with the rest.
const plugs = `(() => {
	const media = navigator.mediaDevices, list = media.enumerateDevices.bind(media), open = media.getUserMedia.bind(media);
	const { setSinkId } = HTMLMediaElement.prototype;
	let unplugged = [];
	window.players = new Set();
	window.unplug = (...names) => (unplugged = names, media.dispatchEvent(new Event("devicechange")));
	media.enumerateDevices = async () => (await list()).filter(({ label }) => !unplugged.includes(label));
	media.getUserMedia = async (wanted) => {
		const stream = await open(wanted);
		window.track = stream.getAudioTracks()[0];
		return stream;
	};
	HTMLMediaElement.prototype.setSinkId = function (id) { return players.add(this), setSinkId.call(this, id) };
	// loudOn tells whether a named device is being played something.
	const context = new AudioContext(), meters = new Map();
	window.loudOn = async (name) => {
		const { deviceId } = (await list()).find(({ label }) => label === name);
		return [...players].some((player) => {
			if (!meters.has(player)) meters.set(player, context.createMediaStreamSource(player.srcObject).connect(new AnalyserNode(context)));
			const samples = new Float32Array(2048);
			meters.get(player).getFloatTimeDomainData(samples);
			return player.sinkId === deviceId && !player.paused && samples.some((sample) => sample > 0.01);
		});
	};
	return true;
})()`

func TestChosenDevicesAreUsedMissedAndReturnedTo(t *testing.T) {
	const microphone, earpiece, loudspeaker = "Fake Audio Input 2", "Fake Audio Output 1", "Fake Audio Output 2"
	inEveryWindow(t, rig.Options{}, func(t *testing.T, d desk) {
		loudOn := func(device string) {
			t.Helper()
			testkit.Eventually(t, "sound on "+device, func() bool { return rig.Evaluate[bool](d.Browser, fmt.Sprintf("loudOn(%q)", device)) })
		}
		rig.Evaluate[bool](d.Browser, plugs)
		d.Press("Alt+U")
		for list, device := range map[string]string{"#microphone": microphone, "#earpiece": earpiece, "#loudspeaker": loudspeaker} {
			d.Sees(list, device)
			d.Until("the choice", fmt.Sprintf(`((list) => (list.value = [...list].find(({ text }) => text === %q).value, list.dispatchEvent(new Event("change", { bubbles: true }))))(%s)`, device, rig.Select(list)))
		}
		chosenIsLive := fmt.Sprintf(`track.label === %q && track.readyState === "live"`, microphone)
		d.Until("the chosen microphone", chosenIsLive)
		d.CheckConsole("devices")
		d.Strike("Esc")

		caller := d.site.Call(suite.Dana)
		loudOn(loudspeaker)
		d.answer(suite.Dana)
		loudOn(earpiece)
		d.Until("the unplugging", fmt.Sprintf("unplug(%q, %q)", microphone, earpiece))
		d.Shows("#device-fault", "Your microphone is gone: "+microphone, "Your earpiece is gone: "+earpiece)
		d.Until("another microphone meanwhile", `track.label.includes("Default") && track.readyState === "live"`)
		testkit.Eventually(t, "the caller on the default earpiece", func() bool { return !d.Lacks(caller.Hertz) })
		d.CheckConsole("devices-gone")
		d.Until("the plugging in", "unplug()")
		d.Until("the chosen microphone again", chosenIsLive+" && !"+rig.Select("#device-fault")+".textContent")
		loudOn(earpiece)

		d.Press("F10")
		d.Until("the headset to go for good", `(RTCPeerConnection.prototype.setRemoteDescription = async () => {}, dispatchEvent(new Event("pagehide")))`)
		d.Shows("#status", "Not ready: no headset")
	})
}

func TestRingingIsToldToSomeoneInAnotherWindow(t *testing.T) {
	site := suite.StartForPages(t, rig.Options{})
	console := suite.OpenBrowser(t, nil)
	_, err := chromedp.CallBrowser(console.Context, browser.SetPermission, browser.SetPermissionParams{
		Permission: &browser.PermissionDescriptor{Name: "notifications"}, Setting: browser.PermissionSettingGranted,
	})
	rig.Must(t, err)
	console.SignIn(site.URL, "taker1", rig.Password, 1)
	console.Sees("#sound-check", "Notifications are on")
	console.Until("CAD to take the focus", `(window.told = new Set(), document.hasFocus = () => false, window.Notification = class extends Notification {
		constructor(...given) { told.add(super(...given)) }
		close() { told.delete(this), super.close() }
	})`)
	caller := site.Call(suite.Dana)
	console.Until("a notification that names no caller", `told.size === 1 && [...told].every(({ title, body }) => title === "9-1-1 RINGING" && !body.includes("555"))`)
	caller.HangUp()
	console.Until("it to go with the call", `told.size === 0 && document.title === "Position 01 · Answerpoint"`)
}
