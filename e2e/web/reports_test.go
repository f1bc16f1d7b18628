package web

import (
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
)

func TestTheDemosMonthInTheBrowser(t *testing.T) {
	suite.PageLane.Join(t)
	_, url := rig.ServeDemo(t, suite.Program)
	browser := suite.OpenBrowser(t, nil).SignIn(url, "supervisor", "millbrook", 0)
	today := time.Now().Format(time.DateOnly)
	browser.Open(url + "/reports?from=" + today + "&to=" + today)
	received := browser.Text("#report-totals dd")
	browser.Open(url + "/board")
	browser.Sees("#figures", "calls today\n"+received+"\n")

	browser.Open(url + "/reports")
	browser.Sees("#report-levels", "90 % answered in 10 s", "Pass")
	browser.Sees("#report-trunk-advice", "Trunks needed", "911")
	browser.Until("a month of days that add up to the total", `(() => {
		const days = [...document.querySelectorAll("#report-day tbody tr")].map((row) => Number(row.cells[1].textContent));
		return days.length === 30 && days[0] > 20 && days.reduce((a, b) => a + b) === Number(`+rig.Select("#report-totals dd")+`.textContent);
	})()`)
	browser.Until("two charts with bars", `[...document.querySelectorAll(".report-chart canvas")].filter((canvas) => {
		const pixels = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data;
		return pixels.filter((red, at) => at % 4 === 0 && pixels[at + 2] > red + 100).length > 5000;
	}).length === 2`)
	browser.Until("no sideways scroll", "document.documentElement.scrollWidth <= innerWidth")
	browser.Screenshot("report")
	browser.Until("the advice", "(scrollTo(0, 700), true)")
	browser.Screenshot("report-tables")

	browser.Open(url + "/history")
	browser.Fill("[name=text]", "smoke kitchen\r")
	browser.Until("the search", `location.search.includes("smoke") && document.readyState === "complete"`)
	browser.Sees("#found tbody tr", "TTY")
	browser.Screenshot("history")
	browser.Click("#found a", "")
	browser.Sees(".transcript", "SMOKE IN THE KITCHEN")
	browser.Sees("#timeline", "Rang on trunk", "Answered", "Ended")
	browser.Sees("main", "This call has no recording") // it comes last, and moves what is below it
	browser.Click("summary", "Call detail record")
	browser.Sees(".call-detail", "Trunk released")
	browser.Screenshot("call")
	browser.Do(chromedp.Reload())
	browser.Sees("#timeline", "Opened the call's record", "Rang on trunk") // its first journal entry must not displace its own steps

	browser.Open(url + "/reports")
	browser.Resize(720, 1000)
	_, err := chromedp.Call(browser.Context, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Media: "print"})
	rig.Must(t, err)
	browser.Until("a page of paper with no form", "!"+rig.Select(".filters")+".checkVisibility() && document.documentElement.scrollWidth <= innerWidth")
	browser.Screenshot("report-print")
}
