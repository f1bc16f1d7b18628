package rig

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"time"

	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"

	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/answerpoint/answerpoint/internal/media/wav"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

const (
	// MicrophoneHertz is the tone that a browser's microphone picks up.
	MicrophoneHertz = 1000

	browserPatience           = time.Minute
	shortestRest, longestRest = 20 * time.Millisecond, 100 * time.Millisecond

	// unseenToolbar names the features that make Chromium load its own toolbar as web pages, at a cost to every start.
	unseenToolbar = "InitialWebUI,WebUIReloadButton,WebUIOmniboxPopup,WebUIOmniboxAimPopup,PreloadTopChromeWebUI"
)

// watcher runs in every page before the page's own scripts. It keeps the page's
// faults, and a way to measure what reaches the loudspeaker.
const watcher = `
window.faults = [];
addEventListener("error", (event) => faults.push(event.message));
addEventListener("unhandledrejection", (event) => faults.push(String(event.reason)));
addEventListener("securitypolicyviolation", (event) => faults.push("CSP: " + event.violatedDirective));
const connect = AudioNode.prototype.connect;
AudioNode.prototype.connect = function (target, ...rest) {
  if (target instanceof AudioDestinationNode) {
    window.speaker = new AnalyserNode(this.context, { fftSize: 8192, smoothingTimeConstant: 0 });
    connect.call(this, speaker);
  }
  return connect.call(this, target, ...rest);
};
window.speakerLevel = (hertz) => {
  const levels = new Float32Array(speaker.frequencyBinCount);
  speaker.getFloatFrequencyData(levels);
  const bin = Math.round((hertz * speaker.fftSize) / speaker.context.sampleRate);
  return Math.max(-140, ...levels.slice(bin - 1, bin + 2));
};`

// Browser is a tab of a real Chromium.
type Browser struct {
	Context context.Context
	t       T
	// Prompts counts the times that the page asked before it was left. The answer is always yes.
	Prompts atomic.Int32
}

// Flags are Chromium's flags, to add or, with false, to take away.
type Flags map[string]any

// OpenBrowser starts a Chromium of its own at 1366×768, with a microphone that hums.
func OpenBrowser(t T, chromium string, changes Flags) *Browser {
	t.Helper()
	hum := filepath.Join(t.TempDir(), "hum.wav")
	file, err := os.Create(hum)
	Must(t, err)
	Must(t, wav.Write(file, audio.Chord(5*audio.Rate, -12, MicrophoneHertz)))
	Must(t, file.Close())

	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(chromium))
	for _, flags := range []Flags{{
		"use-fake-device-for-media-stream": true, "use-fake-ui-for-media-stream": true, "use-file-for-fake-audio-capture": hum,
		"autoplay-policy": "no-user-gesture-required", "allow-loopback-in-peer-connection": true,
		"host-resolver-rules": "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "webrtc-ip-handling-policy": "default_public_interface_only",
		"disable-features": "WebRtcHideLocalIpsWithMdns," + unseenToolbar, "disable-component-update": true, "disable-quic": true,
		"disable-gpu": true, "no-sandbox": os.Geteuid() == 0,
	}, changes} {
		for name, value := range flags {
			options = append(options, chromedp.Flag(name, value))
		}
	}
	allocator, stop := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(stop)
	return (&Browser{Context: allocator, t: t}).NewTab()
}

// NewTab opens another tab, which shares the browser's sign-in. A script fault in it fails the test.
func (b *Browser) NewTab() *Browser {
	b.t.Helper()
	ctx, stop := chromedp.NewContext(b.Context)
	tab := &Browser{Context: ctx, t: b.t}
	_, err := chromedp.Call(ctx, page.AddScriptToEvaluateOnNewDocument, page.AddScriptToEvaluateOnNewDocumentParams{Source: watcher})
	Must(b.t, err)
	tab.Resize(1366, 768)
	dialogs := chromedp.Events(ctx, page.JavascriptDialogOpening)
	go func() {
		for _, err := range dialogs {
			if err != nil {
				return
			}
			tab.Prompts.Add(1)
			_, _ = chromedp.Call(ctx, page.HandleJavaScriptDialog, page.HandleJavaScriptDialogParams{Accept: true}) // the tab may have closed
		}
	}()
	b.t.Cleanup(func() {
		defer stop()
		if b.t.Failed() {
			b.t.Logf("the page read:\n%s", tab.Text("body"))
			tab.Screenshot(fmt.Sprint("failed-", time.Now().UnixMilli()))
		}
		if faults, _ := evaluate[string](tab, `window.faults?.join("\n") ?? ""`); faults != "" {
			b.t.Fatalf("the page's scripts failed:\n%s", faults)
		}
	})
	return tab
}

// Do runs chromedp actions.
func (b *Browser) Do(actions ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	ctx, cancel := context.WithTimeout(b.Context, browserPatience)
	defer cancel()
	Must(b.t, chromedp.Do(ctx, actions...))
}

// Resize sets the size of the screen.
func (b *Browser) Resize(width, height int64) { b.Do(chromedp.EmulateViewport(width, height)) }

// Open goes to an address.
func (b *Browser) Open(url string) { b.Do(chromedp.Navigate(url)) }

func evaluate[T any](b *Browser, script string) (T, error) {
	ctx, cancel := context.WithTimeout(b.Context, browserPatience)
	defer cancel()
	return chromedp.Run(ctx, chromedp.Evaluate[T](script, chromedp.EvalAwaitPromise))
}

// Evaluate runs a script in the page.
func Evaluate[T any](b *Browser, script string) T {
	b.t.Helper()
	value, err := evaluate[T](b, script)
	Must(b.t, err)
	return value
}

// await rests after each failed look for three times as long as the look took,
// since a page that is questioned without pause has little time for its own work.
func (b *Browser) await(what string, holds func() bool) {
	b.t.Helper()
	testkit.Eventually(b.t, what, func() bool {
		began := time.Now()
		if holds() {
			return true
		}
		time.Sleep(min(3*time.Since(began)+shortestRest, longestRest))
		return false
	})
}

// Until waits for a script to be true. The page may be loading meanwhile.
func (b *Browser) Until(what, script string) {
	b.t.Helper()
	b.await(what, func() bool {
		holds, _ := evaluate[bool](b, "Boolean("+script+")")
		return holds
	})
}

// Select is a script for the first element that matches a selector.
func Select(selector string) string { return "document.querySelector(" + quote(selector) + ")" }

func quote(text string) string {
	quoted, _ := json.Marshal(text)
	return string(quoted)
}

// Text is what a visible element reads, or "".
func (b *Browser) Text(selector string) string {
	text, _ := evaluate[string](b, fmt.Sprintf(`%[1]s?.checkVisibility() ? %[1]s.innerText : ""`, Select(selector)))
	return text
}

// Sees waits for a visible element to hold each text, whatever its case.
func (b *Browser) Sees(selector string, texts ...string) {
	b.t.Helper()
	for _, text := range texts {
		b.await(fmt.Sprintf("%q in %s", text, selector), func() bool {
			return strings.Contains(strings.ToLower(b.Text(selector)), strings.ToLower(text))
		})
	}
}

// Click clicks with the mouse on the first enabled, visible element that matches and holds the text.
func (b *Browser) Click(selector, text string) {
	b.t.Helper()
	var point []float64
	testkit.Eventually(b.t, fmt.Sprintf("%s with %q to click on", selector, text), func() bool {
		point, _ = evaluate[[]float64](b, fmt.Sprintf(`(async () => {
			const found = [...document.querySelectorAll(%s)].find((e) => !e.disabled && e.checkVisibility() && e.textContent.includes(%s));
			found.scrollIntoView({ block: "nearest" });
			const box = found.getBoundingClientRect();
			// A page takes no clicks before it has painted, and may still be moving.
			await new Promise((painted) => requestAnimationFrame(() => requestAnimationFrame(painted)));
			return found.getBoundingClientRect().y === box.y ? [box.x + box.width / 2, box.y + box.height / 2] : [];
		})()`, quote(selector), quote(text)))
		return len(point) == 2
	})
	b.Do(chromedp.MouseClickXY(point[0], point[1]))
}

// Type types into whatever has the focus.
func (b *Browser) Type(text string) { b.Do(chromedp.KeyEvent(text)) }

// Fill replaces the text of a field.
func (b *Browser) Fill(selector, text string) {
	b.t.Helper()
	b.Until(selector+" to fill in", fmt.Sprintf(`(%[1]s.focus(), %[1]s.value = "", document.activeElement === %[1]s)`, Select(selector)))
	b.Type(text)
}

// SignIn fills in the sign-in page. At a position it waits for the headset.
func (b *Browser) SignIn(url, user, password string, position int) *Browser {
	b.t.Helper()
	b.Open(url + "/sign-in")
	b.Until("the position", fmt.Sprintf(`%s.value = "%d"`, Select("[name=position]"), position))
	b.Fill("[name=username]", user)
	b.Fill("[name=password]", password+"\r")
	b.Until("the sign-in", `location.pathname !== "/sign-in" && document.readyState === "complete"`)
	if position != 0 {
		b.Until("the headset", Select(`#cues[data-headset="on"]`))
	}
	return b
}

// Level is how loudly the loudspeaker plays a tone, in dB. A party's tone at normal volume is about -36.
func (b *Browser) Level(hertz float64) float64 {
	level, err := evaluate[float64](b, fmt.Sprintf("speakerLevel(%v)", hertz))
	if err != nil {
		return -140
	}
	return level
}

// Hears reports whether the loudspeaker plainly plays a tone.
func (b *Browser) Hears(hertz float64) bool { return b.Level(hertz) > -48 }

// Lacks reports whether the loudspeaker plainly does not play a tone.
func (b *Browser) Lacks(hertz float64) bool { return b.Level(hertz) < -75 }

// Screenshot saves the page as NAME.png in the folder that $SCREENSHOTS names, if it names one.
func (b *Browser) Screenshot(name string) {
	b.t.Helper()
	if dir := os.Getenv("SCREENSHOTS"); dir != "" {
		image, err := chromedp.Run(b.Context, chromedp.CaptureScreenshot())
		Must(b.t, err)
		Must(b.t, os.WriteFile(filepath.Join(dir, name+".png"), image, 0o600))
	}
}
