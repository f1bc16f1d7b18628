package location

import (
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
)

func TestAWeeklyUpdateFollowsWhatWasChosenOnce(t *testing.T) {
	site := suite.Start(t, rig.Options{})
	admin, path := site.Seat("admin", 0), filepath.Join(t.TempDir(), "points.csv")
	week := func(text string, succeeds bool, want string, flags ...string) {
		t.Helper()
		rig.Must(t, os.WriteFile(path, []byte(text), 0o600))
		if said, err := site.Command("", append([]string{"map", "import", "addresses", path}, flags...)...); (err == nil) != succeeds || !strings.Contains(said, want) {
			t.Fatalf("%q: got %v, want %q:\n%s", flags, err, want, said)
		}
	}
	row := func(street string) string {
		return "X,Y,HOUSENUM,STREET,CITY,PLACE2\n494090,195230,22," + street + ",FERN,MILLBROOK\n"
	}
	const search = "/api/v1/map/search?q=22"

	week(row("MILL ST"), false, "--crs")
	week(row("MILL ST"), true, "22 MILL ST, FERN", "--crs", "EPSG:32145", "--dry-run")
	week(row("MILL ST"), false, "--crs")
	week(row("MILL ST"), true, "Left out: CITY", "--crs", "EPSG:32145", "--field", "community=PLACE2")
	suite.PageShows(t, admin, search, "22 Mill St, Millbrook", `"lat":44.25`)
	suite.PageShows(t, admin, "/logs/audit", "command line", "Address points from points.csv")

	site.Restart()
	admin = site.Seat("admin", 0)
	week(row("OAK ST"), true, "as chosen before")
	suite.PageShows(t, admin, search, "22 Oak St, Millbrook")
	suite.UploadLayer(t, admin, "addresses", row("ELM ST"), http.StatusSeeOther, "")
	suite.PageShows(t, admin, search, "22 Elm St, Millbrook")

	week(strings.Replace(row("ASH ST"), "PLACE2", "PLACE3", 1), false, "lacks the field PLACE2")
	suite.UploadLayer(t, admin, "addresses/preview", row("ASH ST"), http.StatusSeeOther, "")
	suite.FormsFor(t, admin).Send("/admin/map/layers/addresses/confirm", "upload=another", http.StatusConflict, "Choose it again")
	suite.PageShows(t, admin, search, "22 Elm St, Millbrook")
	week(suite.MapHouses, true, "22 Mill Street, MILLBROOK", "--guess")
}
