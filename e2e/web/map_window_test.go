package web

import (
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
)

// strayNames paints a town of crooked streets, cut at each bend, through windows of many sizes. It gives
// how many names were written, and each that does not lie along its own street from end to end.
const strayNames = `(async () => {
	const { Painting } = await import("/static/js/map-paint.js");
	let seed = 911;
	const chance = () => (seed = (seed * 16807) % 2147483647) / 2147483647;
	const names = ["North Orchard Hill Road", "Church Street", "Elm Street", "Spring Street", "School Street", "Summit Avenue", "Old Covered Bridge Road", "Mill Street"];
	const roads = names.flatMap((name, index) => {
		const bends = Array.from({ length: 9 }, (_, step) => [60 + (index % 4) * 130 + Math.round(chance() * 24), step * 80]);
		const points = bends.map((point) => (index < 4 ? point : point.toReversed()));
		return points.slice(1).map((to, step) => ({ name, rank: 2, parts: [(chance() < 0.5 ? [points[step], to] : [to, points[step]]).flat()] }));
	});
	const gap = (x, y, [ax, ay, bx, by]) => {
		const share = Math.min(1, Math.max(0, ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2)));
		return Math.hypot(ax + share * (bx - ax) - x, ay + share * (by - ay) - y);
	};
	const canvas = document.createElement("canvas");
	const pen = document.querySelector(".map-frame").appendChild(canvas).getContext("2d");
	const result = { Written: 0, Stray: [] };
	pen.fillText = (text) => {
		const own = roads.filter(({ name }) => name.includes(text.split(" ").at(-2)) && name.split(" ").length === text.split(" ").length && name[0] === text[0]);
		const ends = [-0.5, 0, 0.5].map((share) => pen.getTransform().transformPoint({ x: share * pen.measureText(text).width, y: 0 }));
		if (ends.some(({ x, y }) => Math.min(...own.map(({ parts }) => gap(x, y, parts[0]))) > 6)) result.Stray.push(text);
		result.Written++;
	};
	for (const [width, height] of [[340, 150], [570, 230], [640, 640]]) {
		for (let view = 0; view < 10; view++) {
			const [left, top] = [chance() * (640 - width), chance() * (640 - height)];
			new Painting({ roads }, 16).draw(pen, { left, top, right: left + width, bottom: top + height }, []);
		}
	}
	canvas.remove();
	return result;
})()`

func TestTheMapsOwnWindowFollowsThePosition(t *testing.T) {
	site := suite.StartForPages(t, rig.Options{})
	admin := site.Seat("admin", 0)
	for kind, text := range map[string]string{"roads": suite.MapRoads, "addresses": suite.MapHouses} {
		suite.UploadLayer(t, admin, kind, text, http.StatusSeeOther, "")
	}
	if status, words := admin.Try(http.MethodGet, "/map", nil); status != http.StatusForbidden || !strings.Contains(string(words), "Sign in at a position") {
		t.Errorf("with no position: got %d", status)
	}
	taker, console := site.Seat("taker1", 1), suite.OpenBrowser(t, nil)
	console.Open(site.URL + "/sign-in")
	console.Until("the cookie", `document.cookie = "answerpoint=`+taker.Token+`"`)
	console.Open(site.URL)
	console.Until("the headset", rig.Select(`#cues[data-headset="on"]`))
	window := console.NewTab()
	window.Resize(1366, 641)
	window.Open(site.URL + "/map")
	window.Until("the socket", rig.Select(`#live[data-state="connected"]`))
	window.Sees("#map-head", "No call", "Position 01")

	names := rig.Evaluate[struct {
		Written int
		Stray   []string
	}](window, strayNames)
	if names.Written < 150 || len(names.Stray) > 0 {
		t.Errorf("of %d names, these are not along their own streets: %q", names.Written, names.Stray)
	}

	site.Call(suite.Dana)
	window.Sees("#map-head", "555-0142", "Orchard Hill", "Ringing")
	call := taker.Answer(suite.Dana)
	taker.Do("locate", call, rig.Body{"address": "22 Mill St"})
	window.Sees("#map-head", "Caller's word", "22 Mill St", "Talking", "From the network: 9-1-1 · Residence · 142 N Orchard")
	window.Sees("#map-notes", "1655 ft south-west of the phone")
	window.Until("both pins, on a map that fills the window", rig.Select(".map-pin.reported")+" && "+rig.Select(".map-pin.own")+" && "+
		rig.Select("#map-canvas")+".clientHeight > 480 && "+suite.FitsTheScreen)
	window.Sees(".leaflet-control-scale", "ft")
	window.Screenshot("map-window")
	suite.SubmitForm(t, admin, "/admin/call-taking/units", url.Values{"units": {"meters"}}, http.StatusSeeOther, "")
	window.Sees("#map-notes", "505 m south-west")
	window.Press("Ctrl+G")
	window.Sees("#map-all", "This call")

	taker.Do("release", call, nil)
	site.Call(suite.Lee)
	taker.Answer(suite.Lee)
	window.Sees("#map-head", "555-0129")
	window.Until("the last caller's word to go", "!"+rig.Select(".map-pin.reported"))
	console.Until("the console to have kept the position", rig.Select(`#cues[data-headset="on"]`)+" && "+rig.Select("#trouble")+".hidden")

	site.Server.Kill()
	window.Sees("#trouble", "DISCONNECTED", "out of date")
	window.Screenshot("map-window-stale")
	site.Restart()
	window.Until("the map to be current again", rig.Select("#trouble")+".hidden")
}
