package operations

import (
	"encoding/base64"
	"net/url"
	"os"
	"path/filepath"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
)

func TestAdminChoosesColumnsAndIsWarnedOfOddEntries(t *testing.T) {
	site, admin := startAsAdmin(t)
	const path = "/admin/speed-dials/import"
	list := []byte("Agency,Day,Night\nTow,802-555-0102,802-555-0103\n")
	admin.Upload(path, "", list, 400, "could be the number", "Night (802-555-0103)")
	kept := "number-column=C&kept-name=list.csv&kept=" + url.QueryEscape(base64.StdEncoding.EncodeToString(list))
	preview := admin.Upload(path, kept, nil, 200, "1 added", `name="number-column" value="C"`)
	admin.Upload(path, admin.RevisionIn(preview)+kept, nil, 303)
	admin.Exports("Tow,8025550103,,")

	file := filepath.Join(t.TempDir(), "list.csv")
	rig.Must(t, os.WriteFile(file, list, 0o600))
	_, err := site.Command("", "speed-dials", "import", file, "--column", "number=Day")
	rig.Must(t, err)
	admin.Audited("command line")
	admin.Exports("Tow,8025550102,,")

	const form = "/admin/speed-dials/new"
	admin.Send(form, "name=Gas&number=802-555-0102/0103", 400, "two numbers")
	admin.Send(form, "name=Gas&number=802-555-012", 400, "a digit too few")
	admin.Send(form, "name=Gas&number=802555012", 400, "has 9 digits", `name="doubted" value="802555012"`)
	admin.Send(form, "name=Gas&number=802555012&doubted=802555012", 303)

	admin.Send("/admin/advisories", "text=Dog&address=Oak+St", 400, "not a house number")
	admin.Send("/admin/advisories", "text=Dog&address="+url.QueryEscape("418 n oak st #3, Millbrook VT 05601"), 303)
	admin.Send("/admin/advisories", "", 400, "Appears at 418 N OAK ST in MILLBROOK, VT, marked as for #3")
}
