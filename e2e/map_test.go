package e2e

import (
	"fmt"
	"image"
	"image/png"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/answerpoint/answerpoint/internal/training/sim"
)

// Two fire districts meet at 72.56° W.
const (
	mapRoads = `{"type":"FeatureCollection","features":[{"type":"Feature","properties":{"St_PreTyp":"Route","St_Name":"12","RoadClass":"Primary"},
		"geometry":{"type":"LineString","coordinates":[[-72.59,44.267],[-72.53,44.267]]}}]}`
	mapHouses = `{"type":"FeatureCollection","features":[{"type":"Feature","properties":{"Add_Number":22,"St_Name":"Mill","St_PosTyp":"Street","MSAGComm":"MILLBROOK"},
		"geometry":{"type":"Point","coordinates":[-72.58,44.257]}}]}`
	mapFire = `{"type":"FeatureCollection","features":[
		{"type":"Feature","properties":{"DsplayName":"West Fire","ServiceURI":"tel:+18025550185"},"geometry":{"type":"Polygon","coordinates":[[[-72.6,44.2],[-72.56,44.2],[-72.56,44.3],[-72.6,44.3],[-72.6,44.2]]]}},
		{"type":"Feature","properties":{"DsplayName":"East <b>Fire","ServiceURI":"tel:+18025550186"},"geometry":{"type":"Polygon","coordinates":[[[-72.56,44.2],[-72.5,44.2],[-72.5,44.3],[-72.56,44.3],[-72.56,44.2]]]}}]}`
	mapView = "/api/v1/map/view?zoom=12&x=312600&y=380000&width=600&height=600"
)

func uploadLayer(t *testing.T, seat *rig.Seat, kind, text string, status int, words string) {
	t.Helper()
	adminForms{seat, t}.upload("/admin/map/layers/"+kind, "", []byte(text), status, words)
}

func nameTileServer(t *testing.T, seat *rig.Seat, address string, status int) {
	t.Helper()
	submitForm(t, seat, "/admin/map/tiles", url.Values{"address": {address}, "credit": {"© Millbrook GIS"}}, status, "")
}

// tileServer serves blank tiles until it is told that it is broken.
func tileServer(t *testing.T) (address string, broken *atomic.Bool) {
	broken = new(atomic.Bool)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		if broken.Load() {
			w.WriteHeader(http.StatusInternalServerError)
		}
		_ = png.Encode(w, image.NewAlpha(image.Rect(0, 0, 256, 256)))
	}))
	t.Cleanup(server.Close)
	return server.URL + "/{z}/{x}/{y}.png", broken
}

func TestAnAdminLoadsTheMap(t *testing.T) {
	site := start(t, rig.Options{})
	admin, taker := site.Seat("admin", 0), site.Seat("taker1", 1)
	uploadLayer(t, taker, "roads", mapRoads, http.StatusForbidden, "")
	uploadLayer(t, admin, "rivers", mapRoads, http.StatusNotFound, "no such map layer")
	uploadLayer(t, admin, "roads", mapRoads, http.StatusSeeOther, "")
	uploadLayer(t, admin, "roads", strings.ReplaceAll(mapRoads, "-72.", "494"), http.StatusBadRequest, "projected")
	uploadLayer(t, admin, "addresses", strings.ReplaceAll(mapHouses, "-72.", "72."), http.StatusBadRequest, "from the other layers")
	pageShows(t, admin, "/admin/map", "1 from upload")
	pageShows(t, taker, mapView, "Route 12")

	address, broken := tileServer(t)
	nameTileServer(t, admin, "tiles", http.StatusBadRequest)
	nameTileServer(t, admin, address, http.StatusSeeOther)
	pageShows(t, taker, "/api/v1/map/tiles/1/0/0", "PNG")
	for _, path := range []string{mapView, "/api/v1/map/tiles/1/0/0"} {
		if status, _ := (&rig.Seat{URL: site.URL, T: t}).Try(http.MethodGet, path, nil); status != http.StatusUnauthorized {
			t.Errorf("%s with no sign-in: got %d", path, status)
		}
	}
	broken.Store(true)
	if status, _ := taker.Try(http.MethodGet, "/api/v1/map/tiles/1/0/0", nil); status != http.StatusBadGateway {
		t.Errorf("a broken tile server: got %d", status)
	}
	pageShows(t, taker, "/", "tile server answers with HTTP status 500")
	broken.Store(false)
	page(t, taker, "/api/v1/map/tiles/1/0/0")
	testkit.Eventually(t, "the alarm to clear", func() bool { return !strings.Contains(page(t, taker, "/"), "HTTP status 500") })

	site.Restart()
	admin = site.Seat("admin", 0)
	pageShows(t, admin, mapView, "Route 12")
	submitForm(t, admin, "/admin/map/layers/roads/remove", nil, http.StatusSeeOther, "")
	if view := page(t, admin, mapView); view != "{}\n" {
		t.Errorf("the removed layer is still drawn: %s", view)
	}
}

func TestAMovingCallerOnTheMap(t *testing.T) {
	const tower = "8025550160"
	var moves atomic.Int32
	site := startForPages(t, rig.Options{Trunks: "1-16", Lookup: func(number string) (sim.Subscriber, bool) {
		s := sim.Subscriber{Class: "WPH2", HouseNumber: "22", Street: "MILL ST", Community: "MILLBROOK", State: "VT", UncertaintyM: 60}
		switch number {
		case dana:
			s.Lat, s.Lon = 44.267, []float64{-72.564, -72.5604, -72.557}[moves.Load()]
		case lee:
			s.Class, s.UncertaintyM = "RESD", 0
		case tower:
			s.Class, s.Lat, s.Lon, s.UncertaintyM = "WPH1", 44.28, -72.55, 1700
		default: // they all see one crash
			s.Lat, s.Lon = 44.267, -72.575+float64(number[9]-'0')/10_000
		}
		return s, true
	}})
	admin := site.Seat("admin", 0)
	for kind, text := range map[string]string{"roads": mapRoads, "addresses": mapHouses, "fire": mapFire} {
		uploadLayer(t, admin, kind, text, http.StatusSeeOther, "")
	}
	address, _ := tileServer(t)
	nameTileServer(t, admin, address, http.StatusSeeOther)
	console := signIn(t, site, "taker1", 1)
	rig.Evaluate[bool](console, `(() => {
		const fillText = CanvasRenderingContext2D.prototype.fillText;
		CanvasRenderingContext2D.prototype.fillText = function (text, ...rest) { window.lettered = text; fillText.call(this, text, ...rest); };
		window.middle = (selector) => { const box = document.querySelector(selector).getBoundingClientRect(); return box.x + box.width / 2; };
		window.edges = () => document.querySelector("#map").getBoundingClientRect();
		return true;
	})()`)

	site.Call(dana)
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
	console.Until("no page scroll", fitsTheScreen)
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

	site.Call(lee)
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
