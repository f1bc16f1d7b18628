package web

import (
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

func TestAdminsSpeedDialEditReachesAnotherConsole(t *testing.T) {
	site := suite.StartForPages(t, rig.Options{})
	console, admin := suite.SignIn(t, site, "taker1", 1), suite.SignIn(t, site, "admin", 0)
	choose := func(rows string) {
		admin.Until("a file to be chosen", `(() => {
			const chosen = new DataTransfer();
			chosen.items.add(new File(["Name,Number,Code,Group\n" + `+rows+`], "county.csv"));
			return document.querySelector("[type=file]").files = chosen.files;
		})()`)
		admin.Click("button", "Preview")
	}
	admin.Click("a.action", "Import")
	choose(`"Tow,8.02555E+09\nGas,9/1/2001"`)
	admin.Sees("main", "Row 2", "Row 3")
	admin.Screenshot("admin-bad-rows")
	choose(`"Poison control,802-555-0110,*21,Help\n" + Array.from({length: 999}, (_, n) => "Station " + n + ",802-555-0111,,Fire").join("\n")`)
	admin.Sees("#preview", "1000 added")
	admin.Sees("#preview + form", "in place of county.csv")
	admin.Screenshot("admin-preview")
	admin.Click("#preview button", "Import")
	admin.Sees(".tally", "1000 of at most")
	admin.Screenshot("admin-speed-dials")
	console.Sees("#speed-dials", "Poison control")

	admin.Until("the page's script", `document.readyState === "complete"`)
	admin.Fill("#admin-search", "station 777")
	admin.Sees("#admin-matches", "1 found")
	admin.Click("td a", "Edit")
	admin.Fill("[name=name]", "Clínica Peña")
	admin.Screenshot("admin-speed-dial")
	admin.Fill("[name=number]", "(802) 555-0199\r")
	admin.Until("the focus on the edited row", `document.activeElement.ariaLabel === "Edit Clínica Peña"`)

	caller := site.Call(suite.Dana)
	console.Press("F1")
	console.Sees("#status", "On a call")
	console.Fill("#reach", "clinica")
	console.Sees("#speed-dials .first-match", "Clínica Peña")
	console.Type("\r")
	clinic := site.Dialed(suite.Agency)
	testkit.Eventually(t, "the clinic to hear the caller", func() bool { return clinic.Hears(caller.Hertz) })
}
