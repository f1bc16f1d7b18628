package location

import (
	"net/http"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

func TestAnAdminLoadsTheMap(t *testing.T) {
	site := suite.Start(t, rig.Options{})
	admin, taker := site.Seat("admin", 0), site.Seat("taker1", 1)
	suite.UploadLayer(t, taker, "roads", suite.MapRoads, http.StatusForbidden, "")
	suite.UploadLayer(t, admin, "rivers", suite.MapRoads, http.StatusNotFound, "no such map layer")
	suite.UploadLayer(t, admin, "roads", suite.MapRoads, http.StatusSeeOther, "")
	suite.UploadLayer(t, admin, "roads", strings.ReplaceAll(suite.MapRoads, "-72.", "494"), http.StatusBadRequest, "projected")
	suite.UploadLayer(t, admin, "addresses", strings.ReplaceAll(suite.MapHouses, "-72.", "72."), http.StatusBadRequest, "from the other layers")
	suite.PageShows(t, admin, "/admin/map", "1 from upload")
	suite.PageShows(t, taker, suite.MapView, "Route 12")

	address, broken := suite.TileServer(t)
	suite.NameTileServer(t, admin, "tiles", http.StatusBadRequest)
	suite.NameTileServer(t, admin, address, http.StatusSeeOther)
	suite.PageShows(t, taker, "/api/v1/map/tiles/1/0/0", "PNG")
	for _, path := range []string{suite.MapView, "/api/v1/map/tiles/1/0/0"} {
		if status, _ := (&rig.Seat{URL: site.URL, T: t}).Try(http.MethodGet, path, nil); status != http.StatusUnauthorized {
			t.Errorf("%s with no sign-in: got %d", path, status)
		}
	}
	broken.Store(true)
	if status, _ := taker.Try(http.MethodGet, "/api/v1/map/tiles/1/0/0", nil); status != http.StatusBadGateway {
		t.Errorf("a broken tile server: got %d", status)
	}
	suite.PageShows(t, taker, "/", "tile server answers with HTTP status 500")
	broken.Store(false)
	suite.Page(t, taker, "/api/v1/map/tiles/1/0/0")
	testkit.Eventually(t, "the alarm to clear", func() bool { return !strings.Contains(suite.Page(t, taker, "/"), "HTTP status 500") })

	site.Restart()
	admin = site.Seat("admin", 0)
	suite.PageShows(t, admin, suite.MapView, "Route 12")
	suite.SubmitForm(t, admin, "/admin/map/layers/roads/remove", nil, http.StatusSeeOther, "")
	if view := suite.Page(t, admin, suite.MapView); view != "{}\n" {
		t.Errorf("the removed layer is still drawn: %s", view)
	}
}
