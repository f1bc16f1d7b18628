package console

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/answerpoint/answerpoint/internal/settings"
	"github.com/answerpoint/answerpoint/internal/training/sim"
)

// writesTo waits until the number, the address and the box are all one texter's, with a draft in the box.
func (d desk) writesTo(number, draft string) {
	d.T.Helper()
	shown := calls.FormatNumber(number)
	d.FocusIsOn("To " + shown)
	d.Shows("#call", shown, number[7:]+" N Orchard Hill Rd")
	d.Shows(`#yours [aria-current="true"]`, shown)
	if got := rig.Evaluate[string](d.Browser, "document.activeElement.value"); got != draft {
		d.T.Fatalf("the box for %s holds %q, want %q", shown, got, draft)
	}
}

func gets(t *testing.T, texter *sim.Texter, message string) {
	t.Helper()
	testkit.Eventually(t, message+" to arrive whole", func() bool { return slices.Contains(texter.Replies(), message) })
}

// pick presses a digit as a keyboard does, which types it only if the page lets the key go by.
func (d desk) pick(digit string) {
	_, err := chromedp.Call(d.Context, input.DispatchKeyEvent, input.DispatchKeyEventParams{Type: input.DispatchKeyEventTypeKeyDown, Key: digit, Code: "Digit" + digit, Text: digit})
	rig.Must(d.T, err)
}

func (d desk) paste(text string) {
	_, err := chromedp.Call(d.Context, input.InsertText, input.InsertTextParams{Text: text})
	rig.Must(d.T, err)
}

// inEverySize checks that texts are in sight in the smallest window, a common one and the largest.
func (d desk) inEverySize(name string, texts ...string) {
	d.T.Helper()
	for _, size := range [][2]int64{{3840, 2160}, {1366, 641}, {1280, 593}} {
		d.Resize(size[0], size[1])
		d.Shows("body", texts...)
		d.Until("the console to fit", suite.FitsTheScreen)
		d.Screenshot(fmt.Sprint(name, "-", size[0]))
	}
}

func TestTextsBesideAVoiceCall(t *testing.T) {
	site := suite.StartForPages(t, rig.Options{Extra: rig.NG911})
	d := desk{Inspector: suite.NewInspector(t, nil), site: site, seat: site.Seat("taker1", 1)}
	d.Resize(1280, 593)
	d.SignIn(site.URL, "taker1", rig.Password, 1)
	d.Click("#sound-check button", "Done")
	idle := d.fixedPoints()
	sam := site.Text(sim.TextSpec{From: suite.Sam})
	d.Shows("#ringing", "(802) 555-0151", "TEXT")
	d.Until("a text's own ring", rig.Select(`#cues[data-ring="text"]`))
	d.Press("F1")
	d.writesTo(suite.Sam, "")
	rig.Must(t, sam.Say("someone is in the house"))
	d.Shows("#text-log", "someone is in the house")
	first := d.seat.Find(suite.Sam, rig.Located)
	if now := d.fixedPoints(); !slices.Equal(now, idle) {
		t.Errorf("the number, address, record and keys moved from %v to %v", idle, now)
	}

	d.Type("Where are you?\r")
	gets(t, sam, "Where are you?")
	d.Shows("#text-log", "✓ sent")
	d.Press("Ctrl+Shift+E")
	d.Press("Alt+2")
	gets(t, sam, settings.DefaultTexting().Phrases[1].Spanish)
	d.Shows("#text-log", "In English: What is happening?")

	// The Enter that picks an input method's word sends nothing.
	_, err := chromedp.Call(d.Context, input.ImeSetComposition, input.ImeSetCompositionParams{Text: "どこ", SelectionStart: 2, SelectionEnd: 2})
	rig.Must(t, err)
	_, err = chromedp.Call(d.Context, input.DispatchKeyEvent, input.DispatchKeyEventParams{Type: input.DispatchKeyEventTypeRawKeyDown, Key: "Enter", Code: "Enter", WindowsVirtualKeyCode: 229})
	rig.Must(t, err)
	d.paste("何処")
	d.Type("?\r")
	gets(t, sam, "何処?")

	long := strings.Repeat("x", calls.MaxWaitingText+1)
	d.paste(long)
	d.Type("\r")
	d.Sees("#refusal", "back in its box")
	d.writesTo(suite.Sam, long)
	d.Fill("#message", "half a thought")

	testkit.Eventually(t, "a typing notice", sam.SeesTyping)

	lee := site.Text(sim.TextSpec{From: suite.Lee, Paged: true})
	rig.Must(t, lee.Say("أنا في الطابق 2، ساعدوني!"))
	d.Sees("#ringing", "ساعدوني")
	d.Shows("#ringing", "(802) 555-0129")
	d.Press("F1")
	d.writesTo(suite.Lee, "")
	d.Until("text from the right", `[...document.querySelectorAll("#text-log .said:dir(rtl)")].some((said) => said.textContent.includes("ساعدوني"))`)
	d.Press("Alt+4")
	gets(t, lee, "Is anyone hurt?") // Spanish was for the other conversation
	site.Call(suite.Dana)
	d.Press("F1")
	d.Shows(`#yours [aria-current="true"]`, "(802) 555-0142", "VOICE")
	rig.Must(t, sam.Say("<b>look</b> https://example.com/x"))
	rig.Must(t, sam.Send("image/png", sim.Snapshot()))
	rig.Must(t, sam.Send("image/jpeg", []byte("<html><script>document.title = 'ran'</script>")))
	d.Shows("#yours", "3 new", "3 unread")
	d.Shows("#call", "(802) 555-0142")
	d.Screenshot("voice-beside-texts")

	d.Press("Ctrl+J")
	d.writesTo(suite.Sam, "half a thought")
	d.Shows("#text-log", "<b>look</b> https://example.com/x", "Download:", "File, text/html")
	d.Until("one blurred picture, and no link but the download", `document.querySelectorAll("#text-log a").length === 1 &&
		((pictures) => pictures.length === 1 && pictures[0].naturalWidth > 0 && getComputedStyle(pictures[0]).filter.includes("blur"))(document.querySelectorAll("#console img[src]"))`)
	rig.Must(t, sam.Type(true))
	d.inEverySize("texting", "The caller is typing", "Your voice is still on the call with (802) 555-0142", "To (802) 555-0151", "(802) 555-0129", "Help is on the way.")
	d.Press("Ctrl+Shift+F")
	d.Until("the picture", rig.Select("#picture:popover-open img")+"?.naturalWidth > 0")
	d.CheckConsole("picture")
	d.Click("#yours button", "555-0129")
	d.writesTo(suite.Lee, "")
	d.Until("the picture to go with its conversation", "!"+rig.Select("#picture img[src]"))

	d.Press("F8")
	d.Shows("#call-texter", "Call (802) 555-0129?", "may endanger")
	d.CheckConsole("call-texter")
	d.pick("2")
	d.writesTo(suite.Lee, "")
	lee.Refuse()
	d.Type("Still there?\r")
	d.Shows("#text-log", "FAILED", "Send again")
	d.Press("F10")
	d.Shows("#end-session", "End the conversation with (802) 555-0129?")
	d.pick("1")
	d.Shows(`#yours [aria-current="true"]`, "(802) 555-0142")

	rig.Must(t, lee.Say("he came back"))
	d.Press("F1")
	d.Sees("#text-log", "Earlier conversation", "Is anyone hurt?", "he came back")
	d.CheckConsole("earlier-conversation")

	// A conversation that ends in mid-sentence takes the rest of the sentence with it.
	d.Click("#yours button", "555-0151")
	d.writesTo(suite.Sam, "half a thought")
	rig.Evaluate[bool](d.Browser, "((now) => performance.now = () => now)(performance.now()), true") // the typist never pauses
	d.Type(" and")
	sam.HangUp()
	d.Sees("#refusal", "Not sent: half a thought and")
	d.Shows("#call", "(802) 555-0151", "ENDED")
	d.Until("no key that would act on the voice call out of sight", rig.Select(`[data-key="F10"]:disabled`)+" && "+rig.Select(`[data-key="F2"]:disabled`))
	d.speaksOn(d.seat.Do("show", d.seat.Find(suite.Dana, rig.Located), nil))
	d.Type(" the rest")
	if strayed := rig.Evaluate[string](d.Browser, `["note", "typing", "message"].map((id) => document.getElementById(id).value).join("")`); strayed != "" {
		t.Errorf("%q followed the switch", strayed)
	}

	d.Click("#note", "")
	d.Type("a refused note\u00ad")
	d.paste("\x07")
	d.Type("\r")
	d.Sees("#refusal", "Your note is back in its box")
	d.Until("the note's words", rig.Select("#note")+`.value.startsWith("a refused note")`)

	super := suite.NewInspector(t, nil)
	super.URL = site.URL
	super.Resize(1366, 641)
	super.SignIn(site.URL, "super", rig.Password, 9)
	board := super
	board.Browser = super.NewTab()
	board.Resize(1366, 641)
	board.Open(site.URL + "/board")
	board.Sees("#board-texts", "(802) 555-0129", "No reply by 01")
	board.Click("#board-texts button", "Monitor")
	board.Sees("#ear", "Read it at your console")
	board.Check("board-texts")
	super.Sees("#text", "he came back", "Read only")
	board.Visit("/calls/" + first.ID)
	board.Until("the picture, blurred", `getComputedStyle(`+rig.Select(".transcript img")+`).filter.includes("blur")`)
}
