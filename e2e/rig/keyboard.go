package rig

import (
	"fmt"
	"strings"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// maxTabs is enough to cross the longest form, that of the keys.
const maxTabs = 90

// wayTo says which way Tab must go to reach window.sought or, once it is there, whether its focus can be seen.
const wayTo = `(() => {
	const at = document.activeElement;
	if (at !== sought) return at.compareDocumentPosition(sought) & Node.DOCUMENT_POSITION_FOLLOWING ? "on" : "back";
	const box = at.getBoundingClientRect(), onTop = document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2);
	return getComputedStyle(at).outlineStyle === "none" ? "unmarked" : at.contains(onTop) ? "seen" : "covered";
})()`

// ShowFocus makes the tab behave as the window in front. Without one, a page has no focus to show until its first key.
func (b *Browser) ShowFocus() *Browser {
	b.t.Helper()
	_, err := chromedp.Call(b.Context, emulation.SetFocusEmulationEnabled, emulation.SetFocusEmulationEnabledParams{Enabled: true})
	Must(b.t, err)
	return b
}

// TabTo presses Tab or Shift+Tab until the focus is on the first element that matches and has
// the text in its name. The focus must be plain to see there.
func (b *Browser) TabTo(selector, text string) {
	b.t.Helper()
	what := fmt.Sprintf("%s with %q", selector, text)
	b.Until(what, fmt.Sprintf(`document.readyState === "complete" && (window.sought = [...document.querySelectorAll(%s)].find(
		(e) => !e.disabled && e.checkVisibility() && (e.ariaLabel ?? e.textContent).includes(%s)))`, quote(selector), quote(text)))
	Evaluate[bool](b, painted) // autofocus acts then
	for range maxTabs {
		switch way := Evaluate[string](b, wayTo); way {
		case "seen":
			return
		case "on":
			b.Type("\t")
		case "back":
			b.TypeShifted("\t")
		default:
			b.t.Fatalf("the focus on %s is %s", what, way)
		}
	}
	b.t.Fatalf("%d presses of Tab did not reach %s", maxTabs, what)
}

// Press waits for the button with a chord such as "Alt+P" to be enabled, and presses the keys.
func (b *Browser) Press(chord string) {
	b.t.Helper()
	b.Until("the button for "+chord, Select(`[data-key="`+chord+`"]:enabled`))
	b.Strike(chord)
}

// Strike presses a chord, whether or not a button has it.
func (b *Browser) Strike(chord string) {
	b.t.Helper()
	parts := strings.Split(chord, "+")
	key := input.DispatchKeyEventParams{Key: parts[len(parts)-1], Code: parts[len(parts)-1]}
	for _, modifier := range parts[:len(parts)-1] {
		key.Modifiers |= map[string]int64{"Alt": 1, "Ctrl": 2, "Shift": 8}[modifier]
	}
	switch named := (map[string]string{"Esc": "Escape", "-": "Minus", "=": "Equal", "?": "Slash"})[key.Key]; {
	case named != "":
		key.Code = named
	case len(key.Key) == 1 && key.Key <= "9":
		key.Code = "Digit" + key.Key
	case len(key.Key) == 1:
		key.Code, key.WindowsVirtualKeyCode = "Key"+key.Key, int64(key.Key[0]) // the browser's own keys go by that code
	}
	if key.Key == "Esc" {
		key.Key, key.WindowsVirtualKeyCode = "Escape", 27
	}
	for _, key.Type = range []input.DispatchKeyEventType{input.DispatchKeyEventTypeRawKeyDown, input.DispatchKeyEventTypeKeyUp} {
		_, err := chromedp.Call(b.Context, input.DispatchKeyEvent, key)
		Must(b.t, err)
	}
}

// TypeShifted types with Shift held down.
func (b *Browser) TypeShifted(keys string) {
	b.Do(chromedp.KeyEvent(keys, chromedp.KeyModifiers(kb.ModifierShift)))
}

const painted = `new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(() => done(true))))`

// Follow reaches a link or a form's button with Tab, presses Enter, and waits for the next page.
func (b *Browser) Follow(selector, text string) {
	b.t.Helper()
	b.TabTo(selector, text)
	b.Submit("")
}

// Submit types the text and Enter, and waits for the next page.
func (b *Browser) Submit(text string) {
	b.t.Helper()
	Evaluate[bool](b, "window.leaving = true")
	b.Type(text + "\r")
	b.Until("the next page", `document.readyState === "complete" && !window.leaving`)
	Evaluate[bool](b, painted)
}

// FocusIsOn waits for the focus to be on an element, not the page as a whole, with the text in its name.
func (b *Browser) FocusIsOn(text string) {
	b.t.Helper()
	b.Until(fmt.Sprintf("the focus on %q", text), `((at) => at !== document.body && (at.ariaLabel ?? (at.labels?.[0] ?? at).textContent).includes(`+quote(text)+`))(document.activeElement)`)
}
