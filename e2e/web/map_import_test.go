package web

import (
	"net/http"
	"os"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
	"github.com/answerpoint/answerpoint/internal/training/sim"
)

func TestAnAdminPreviewsAMapAndACallIsEstimatedAlongItsRoad(t *testing.T) {
	site := suite.StartForPages(t, rig.Options{Lookup: func(string) (sim.Subscriber, bool) {
		return sim.Subscriber{Class: "RESD", HouseNumber: "51", Street: "MILL ST", Community: "MILLBROOK", State: "VT"}, true
	}})
	admin, caller := site.Seat("admin", 0), site.Call(suite.Lee)
	suite.UploadLayer(t, admin, "addresses", suite.MapHouses, http.StatusSeeOther, "")
	admin.Find(suite.Lee, rig.Located)
	caller.HangUp()
	suite.PageShows(t, admin, "/history?address=MILL", "555-0129")
	shapefile, err := os.ReadFile("../../internal/location/gis/testdata/formats/roads-lambert-feet.zip")
	rig.Must(t, err)

	i := suite.NewInspector(t, nil)
	i.Resize(1366, 641)
	i.SignIn(site.URL, "admin", rig.Password, 0)
	i.Open(site.URL + "/admin/map")
	choose(i, "#layer-roads [type=file]", "roads.zip", shapefile)
	i.Follow("#layer-roads button", "Preview")
	i.Sees("#map-outcome", "2 read from this shapefile", "Massachusetts", "Mill St, 1 to 99 MILLBROOK", "would place 1 of 1 recent calls")
	i.Until("the extent", rig.Select("path.map-file"))
	i.Check("map-preview")

	i.TabTo("select[name=field-community-left]", "")
	i.Type("None")
	i.Until("loading to wait for a new preview", rig.Select("#map-confirm")+".disabled")
	i.Follow("button", "Preview again")
	i.Sees("#map-outcome", "would place 0 of 1", "51 MILL ST, MILLBROOK")
	i.Sees("#map-unused", "L_CITY")
	i.Click("summary", "no field")
	i.TabTo("select[name=field-community-left]", "")
	i.Type("R_CITY")
	i.Follow("button", "Preview again")
	i.Follow("button", "Load")
	i.Sees("#layer-roads", "2 from roads.zip", "the same fields")
	i.Check("map-loaded")

	console := suite.SignIn(t, site, "taker1", 1)
	site.Call(suite.Dana)
	console.Press("F1")
	console.Sees("#map-notes", "Estimated from the road's house numbers")
	console.Sees(".map-pin.estimate", "Estimated")
	console.Screenshot("map-estimate")
}
