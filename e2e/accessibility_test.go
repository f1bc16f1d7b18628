package e2e

import (
	"fmt"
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

// inspector looks at whatever a browser shows.
type inspector struct {
	*rig.Browser
	t        *testing.T
	server   *rig.Process
	url, axe string
}

func newInspector(t *testing.T, flags rig.Flags) inspector {
	t.Helper()
	axe, err := os.ReadFile("../node_modules/axe-core/axe.min.js")
	if err != nil && os.Getenv("CI") == "" {
		t.Skip("axe-core is missing: run npm ci")
	}
	rig.Must(t, err)
	return inspector{Browser: openBrowser(t, flags).ShowFocus(), t: t, axe: string(axe)}
}

func inspectDemo(t *testing.T, flags ...string) inspector {
	t.Helper()
	i := newInspector(t, nil)
	i.server, i.url = rig.ServeDemo(t, program, flags...)
	return i
}

func (i inspector) findings() []string {
	if !rig.Evaluate[bool](i.Browser, `"axe" in window`) {
		rig.Evaluate[bool](i.Browser, i.axe+";true")
	}
	return rig.Evaluate[[]string](i.Browser, audit)
}

func (i inspector) check(name string) {
	i.t.Helper()
	for _, finding := range i.findings() {
		i.t.Errorf("%s: %s", name, finding)
	}
	if rig.Evaluate[bool](i.Browser, "document.documentElement.scrollWidth > innerWidth") {
		i.t.Errorf("%s scrolls sideways", name)
	}
	if os.Getenv("SCREENSHOTS") != "" {
		i.photograph(name)
	}
}

// photograph saves the page in both themes.
func (i inspector) photograph(name string) {
	for _, theme := range []string{"light", "dark"} {
		width := rig.Evaluate[int](i.Browser, `document.documentElement.dataset.theme = "`+theme+`", innerWidth`)
		i.Screenshot(fmt.Sprint(theme, "-", width, "-", name))
	}
}

func (i inspector) visit(paths ...string) {
	i.t.Helper()
	for _, path := range paths {
		i.Open(i.url + path)
		if status := rig.Evaluate[int](i.Browser, `performance.getEntriesByType("navigation")[0].responseStatus`); status != 200 {
			i.t.Errorf("%s gave status %d", path, status)
		}
		i.check("page" + strings.ReplaceAll(path, "/", "-"))
	}
}

// printed checks the page as it goes to paper.
func (i inspector) printed(name string) {
	i.t.Helper()
	for _, media := range []string{"print", ""} {
		_, err := chromedp.Call(i.Context, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Media: media})
		rig.Must(i.t, err)
		if media != "" {
			i.Until("dark ink whatever the theme", `getComputedStyle(document.body).color === "rgb(19, 26, 35)"`)
			i.Screenshot("print-" + name)
		}
	}
}

func TestEveryPageMeetsWCAG(t *testing.T) {
	pageLane.join(t)
	i := inspectDemo(t)
	i.visit("/sign-in", "/wall-key", "/training")
	rig.Evaluate[bool](i.Browser, `!!document.body.append(document.createElement("input"))`)
	if found := i.findings(); len(found) == 0 {
		t.Fatal("axe-core passed a field that has no label")
	}

	i.SignIn(i.url, "admin", "millbrook", 0)
	i.visit("/history")
	call := rig.Evaluate[string](i.Browser, rig.Select("#found a")+".pathname")
	i.visit(call)
	i.printed("call")
	i.visit("/reports")
	i.printed("reports")
	i.visit("/board", "/board/wall", "/alarms", "/ali-errors", "/legal-holds", "/logs/audit", "/logs/maintenance",
		"/admin/speed-dials/new", "/admin/speed-dials/import", "/admin/esns/new", "/admin/tty-messages/restore", "/admin/users/taker1")
	i.Sees("nav[aria-label=Settings]", "Speed dials", "API keys", "Two-step")
	i.visit(rig.Evaluate[[]string](i.Browser, `[...document.querySelectorAll("nav[aria-label=Settings] a")].map((a) => a.pathname)`)...)
	i.Open(i.url + "/admin/tty-messages")
	i.Fill("#added", "Gate #4")
	i.Sees("#added-baudot", "Baudot lacks #")
	i.Sees(`nav[aria-label="Pages"] [aria-current]`, "Settings")
	i.check("baudot-warning")
	i.Open(i.url + "/nowhere")
	i.check("not-found")
	i.visit(call + "/print")
	i.printed("record")
}

func TestTheServersPageMeetsWCAG(t *testing.T) {
	pageLane.join(t)
	i := inspectDemo(t, "--cluster")
	i.SignIn(i.url, "supervisor", "millbrook", 0)
	i.Follow("nav a", "Servers")
	i.TabTo("button", "Switch over to west")
	i.train("stop-server", "witness")
	i.Sees("#member-witness", "unreachable")
	i.FocusIsOn("Switch over") // the table was drawn again
	i.check("servers")
	i.server.Kill()
	i.Sees("#stale", "out of date")
	i.check("servers-stale")
}

func TestBlockedSoundMeetsWCAGAndAKeyAllowsIt(t *testing.T) {
	site := startForPages(t, rig.Options{})
	i := newInspector(t, rig.Flags{"autoplay-policy": "document-user-activation-required", "use-fake-ui-for-media-stream": false, "deny-permission-prompts": true})
	i.Open(site.URL + "/sign-in") // typing a password would allow sound
	i.Until("the cookie", `document.cookie = "answerpoint=`+site.Seat("taker1", 1).Token+`"`)
	i.Open(site.URL)
	i.Sees("#trouble", "blocking sound")
	i.Sees("#microphone-fault", "LISTENING ONLY")
	i.console("sound-blocked")
	i.Type("x")
	i.Until("the banner to go", rig.Select("#trouble")+".hidden")
}
