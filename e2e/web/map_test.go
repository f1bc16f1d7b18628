package web

import (
	"fmt"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
	"github.com/answerpoint/answerpoint/internal/training/sim"
)

func TestAMovingCallerOnTheMap(t *testing.T) {
	const tower = "8025550160"
	var moves atomic.Int32
	site := suite.StartForPages(t, rig.Options{Trunks: "1-16", Lookup: func(number string) (sim.Subscriber, bool) {
		s := sim.Subscriber{Class: "WPH2", HouseNumber: "22", Street: "MILL ST", Community: "MILLBROOK", State: "VT", UncertaintyM: 60}
		switch number {
		case suite.Dana:
			s.Lat, s.Lon = 44.267, []float64{-72.564, -72.5604, -72.557}[moves.Load()]
		case suite.Lee:
			s.Class, s.UncertaintyM = "RESD", 0
		case tower:
			s.Class, s.Lat, s.Lon, s.UncertaintyM = "WPH1", 44.28, -72.55, 1700
		default: // they all see one crash
			s.Lat, s.Lon = 44.267, -72.575+float64(number[9]-'0')/10_000
		}
		return s, true
	}})
	admin := site.Seat("admin", 0)
	for kind, text := range map[string]string{"roads": suite.MapRoads, "addresses": suite.MapHouses, "fire": suite.MapFire} {
		suite.UploadLayer(t, admin, kind, text, http.StatusSeeOther, "")
	}
	address, _ := suite.TileServer(t)
	suite.NameTileServer(t, admin, address, http.StatusSeeOther)
	console := suite.SignIn(t, site, "taker1", 1)
	rig.Evaluate[bool](console, `(() => {
		const fillText = CanvasRenderingContext2D.prototype.fillText;
		CanvasRenderingContext2D.prototype.fillText = function (text, ...rest) { window.lettered = text; fillText.call(this, text, ...rest); };
		window.middle = (selector) => { const box = document.querySelector(selector).getBoundingClientRect(); return box.x + box.width / 2; };
		window.edges = () => document.querySelector("#map").getBoundingClientRect();
		return true;
	})()`)

	site.Call(suite.Dana)
	console.Press("F1")
	console.Sees("#selective", "Fire · West Fire", "By map")
	console.Until("the fix in its circle", `Math.abs(middle(".map-pin.own.fix") - middle(".map-uncertainty")) < 2`)
	console.Until("the road's name and a tile", `lettered === "Route 12" && `+rig.Select("#map .leaflet-tile-loaded")+".naturalWidth")
	console.Sees("#map", "© Millbrook GIS")

	moves.Store(1)
	console.Press("F9")
	console.Sees("#map-notes", "Near a boundary: may be in East <b>Fire")
	console.Sees("#selective", "West Fire", "near a boundary")
	console.Screenshot("map-boundary")
	moves.Store(2)
	console.Press("F9")
	console.Sees("#selective", "Fire · East <b>Fire")
	console.Until("a trail to the west of the caller", `document.querySelectorAll(".map-earlier").length === 2 &&
		edges().left < middle(".map-earlier") && middle(".map-earlier") + 80 < middle(".map-pin.own") && middle(".map-pin.own") < edges().right`)

	for index := range 10 {
		site.Call(fmt.Sprint("802555011", index))
	}
	console.Sees(".map-pin.crowd.beyond", "10 calls · 0.9 mi")
	console.Sees("#map-notes", "Away from the group of 10 calls")
	console.Screenshot("map-small")
	console.Press("Ctrl+M")
	console.Press("Ctrl+G")
	console.Until("a large map with the crash in sight", rig.Select("#map-canvas")+".clientWidth > 1000 && "+rig.Select(".map-pin.crowd:not(.beyond)"))
	console.Until("no page scroll", suite.FitsTheScreen)
	console.Screenshot("map-large")
	if !rig.Evaluate[bool](console, `(async () => {
		const { placeLabels } = await import("/static/js/map-pins.js");
		const [frame, canvas, label] = ["#map-frame", "#map-canvas", ".map-pin.crowd b"].map((selector) => document.querySelector(selector));
		const was = label.getBoundingClientRect(), sight = canvas.getBoundingClientRect();
		placeLabels(frame, canvas, [{ x: was.x + was.width / 2 - sight.x, y: was.y + was.height / 2 - sight.y }]);
		const now = label.getBoundingClientRect();
		return was.width > 0 && now.width > 0 && (now.x !== was.x || now.y !== was.y);
	})()`) {
		t.Error("a label does not make way for a call that has no pin")
	}
	console.Press("Alt+R")
	site.Dialed("8025550186")
	console.Press("F3")
	console.Until("the map to make way for the dialer", rig.Select("#map-canvas")+".clientWidth < 700")

	site.Call(suite.Lee)
	console.Until("the call from elsewhere", rig.Select(".map-pin.lone"))
	console.Click("#ringing button", "555-0129")
	console.Sees("#map-notes", "Placed by its address")
	site.Call(tower)
	console.Click("#ringing button", "555-0160")
	console.Sees("#map", "Tower", "This is the tower, not the caller")
	if keys := console.Text("#selective"); strings.Contains(keys, "East") {
		t.Errorf("a tower's fix steered the keys: %s", keys)
	}
	console.Screenshot("map-tower")
}
