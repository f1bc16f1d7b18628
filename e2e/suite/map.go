package suite

import (
	"image"
	"image/png"
	"net/http"
	"net/http/httptest"
	"net/url"
	"sync/atomic"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
)

// Layers of a map, and a view of it. Two fire districts meet at 72.56° W.
const (
	MapRoads = `{"type":"FeatureCollection","features":[{"type":"Feature","properties":{"St_PreTyp":"Route","St_Name":"12","RoadClass":"Primary"},
		"geometry":{"type":"LineString","coordinates":[[-72.59,44.267],[-72.53,44.267]]}}]}`
	MapHouses = `{"type":"FeatureCollection","features":[{"type":"Feature","properties":{"Add_Number":22,"St_Name":"Mill","St_PosTyp":"Street","MSAGComm":"MILLBROOK"},
		"geometry":{"type":"Point","coordinates":[-72.58,44.257]}}]}`
	MapFire = `{"type":"FeatureCollection","features":[
		{"type":"Feature","properties":{"DsplayName":"West Fire","ServiceURI":"tel:+18025550185"},"geometry":{"type":"Polygon","coordinates":[[[-72.6,44.2],[-72.56,44.2],[-72.56,44.3],[-72.6,44.3],[-72.6,44.2]]]}},
		{"type":"Feature","properties":{"DsplayName":"East <b>Fire","ServiceURI":"tel:+18025550186"},"geometry":{"type":"Polygon","coordinates":[[[-72.56,44.2],[-72.5,44.2],[-72.5,44.3],[-72.56,44.3],[-72.56,44.2]]]}}]}`
	MapView = "/api/v1/map/view?zoom=12&x=312600&y=380000&width=600&height=600"
)

// UploadLayer loads a layer of the map, and checks the status and the words of the reply.
func UploadLayer(t *testing.T, seat *rig.Seat, kind, text string, status int, words string) {
	t.Helper()
	FormsFor(t, seat).Upload("/admin/map/layers/"+kind, "", []byte(text), status, words)
}

// NameTileServer sets the map's tile server, and checks the status.
func NameTileServer(t *testing.T, seat *rig.Seat, address string, status int) {
	t.Helper()
	SubmitForm(t, seat, "/admin/map/tiles", url.Values{"address": {address}, "credit": {"© Millbrook GIS"}}, status, "")
}

// TileServer serves blank tiles until it is told that it is broken.
func TileServer(t *testing.T) (address string, broken *atomic.Bool) {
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
