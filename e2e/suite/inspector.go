package suite

import (
	"fmt"
	"net/http"
	"os"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	"github.com/answerpoint/answerpoint/e2e/rig"
)

// audit gives axe-core's findings at WCAG 2.2 AA. A theme changes only colors, so the second gets only their rules.
const audit = `(async () => {
	const findings = [], root = document.documentElement, was = root.dataset.theme;
	for (const [theme, runOnly] of [
		["light", ["color-contrast", "link-in-text-block"]],
		["dark", ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]],
	]) {
		root.dataset.theme = theme;
		const { violations } = await axe.run({ runOnly, resultTypes: ["violations"], preload: false });
		for (const { id, nodes } of violations) findings.push(theme + " " + id + ": " + nodes[0].target + ": " + nodes[0].failureSummary);
	}
	root.dataset.theme = was;
	return findings;
})()`

// Inspector looks at whatever a browser shows.
type Inspector struct {
	*rig.Browser
	T        *testing.T
	Server   *rig.Process
	URL, axe string
}

// NewInspector opens a browser to inspect.
func NewInspector(t *testing.T, flags rig.Flags) Inspector {
	t.Helper()
	axe, err := os.ReadFile("../../node_modules/axe-core/axe.min.js")
	if err != nil && os.Getenv("CI") == "" {
		t.Skip("axe-core is missing: run npm ci")
	}
	rig.Must(t, err)
	return Inspector{Browser: OpenBrowser(t, flags).ShowFocus(), T: t, axe: string(axe)}
}

// Findings are what axe-core finds wrong with the page.
func (i Inspector) Findings() []string {
	if !rig.Evaluate[bool](i.Browser, `"axe" in window`) {
		rig.Evaluate[bool](i.Browser, i.axe+";true")
	}
	return rig.Evaluate[[]string](i.Browser, audit)
}

// Check fails on each finding, and on a page that scrolls sideways.
func (i Inspector) Check(name string) {
	i.T.Helper()
	for _, finding := range i.Findings() {
		i.T.Errorf("%s: %s", name, finding)
	}
	if rig.Evaluate[bool](i.Browser, "document.documentElement.scrollWidth > innerWidth") {
		i.T.Errorf("%s scrolls sideways", name)
	}
	if os.Getenv("SCREENSHOTS") != "" {
		i.photograph(name)
	}
}

// photograph saves the page in both themes.
func (i Inspector) photograph(name string) {
	for _, theme := range []string{"light", "dark"} {
		width := rig.Evaluate[int](i.Browser, `document.documentElement.dataset.theme = "`+theme+`", innerWidth`)
		i.Screenshot(fmt.Sprint(theme, "-", width, "-", name))
	}
}

// Visit opens and checks each page.
func (i Inspector) Visit(paths ...string) {
	i.T.Helper()
	for _, path := range paths {
		i.Open(i.URL + path)
		if status := rig.Evaluate[int](i.Browser, `performance.getEntriesByType("navigation")[0].responseStatus`); status != 200 {
			i.T.Errorf("%s gave status %d", path, status)
		}
		i.Check("page" + strings.ReplaceAll(path, "/", "-"))
	}
}

// Printed checks the page as it goes to paper.
func (i Inspector) Printed(name string) {
	i.T.Helper()
	for _, media := range []string{"print", ""} {
		_, err := chromedp.Call(i.Context, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Media: media})
		rig.Must(i.T, err)
		if media != "" {
			i.Until("dark ink whatever the theme", `getComputedStyle(document.body).color === "rgb(19, 26, 35)"`)
			i.Screenshot("print-" + name)
		}
	}
}

// Train presses a button of the training page.
func (i Inspector) Train(do, what string) {
	i.T.Helper()
	reply, err := http.Post(i.URL+"/training", "application/json", strings.NewReader(fmt.Sprintf(`{"do":%q,"what":%q}`, do, what)))
	rig.Must(i.T, err)
	if reply.Body.Close(); reply.StatusCode >= 300 {
		i.T.Fatalf("%s %s: %s", do, what, reply.Status)
	}
}

// CheckConsole checks a state of the console, which must fit the window.
func (i Inspector) CheckConsole(name string) {
	i.T.Helper()
	i.Check("console-" + name)
	cut := rig.Evaluate[string](i.Browser, `[...document.querySelectorAll("html, #console > header, .who, #call .caller, #telephone, #queues, #text, #parties ul, #selective span")]
		.filter((e) => e.scrollHeight > e.clientHeight + 1 || e.scrollWidth > e.clientWidth + 1).map((e) => e.tagName + " " + e.innerText.slice(0, 30)).join()`)
	if cut != "" {
		i.T.Errorf("%s does not fit: %s", name, cut)
	}
}
