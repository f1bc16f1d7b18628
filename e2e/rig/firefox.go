package rig

import (
	"context"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"github.com/coder/websocket"
	"github.com/coder/websocket/wsjson"

	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

// firefoxPreferences give it a microphone that hums, and the permission that a user would. WebRTC's own are left as they come.
var firefoxPreferences = map[string]any{
	"media.navigator.streams.fake": true, "media.navigator.audio.fake_frequency": MicrophoneHertz, "media.navigator.permission.disabled": true,
	"permissions.default.microphone": 1, "media.cubeb.force_mock_context": true,
	// Whatever is not for loopback goes to a proxy that is not there.
	"network.proxy.type": 1, "network.proxy.socks": "127.0.0.1", "network.proxy.socks_port": 1, "network.proxy.socks_remote_dns": true,
	"network.proxy.failover_direct": false, "network.dns.disabled": true,
	"fission.autostart": false, "dom.ipc.processPrelaunch.enabled": false, "browser.newtabpage.enabled": false,
}

// Firefox is the one tab of a real Firefox, driven by WebDriver BiDi.
type Firefox struct {
	t       T
	process *Process
	socket  *websocket.Conn
	tab     string
	lastID  int
}

// OpenFirefox starts a Firefox of its own, with a page of 1366×641 and the named preferences
// switched on. A script fault in it fails the test.
func OpenFirefox(t T, program string, switchedOn ...string) *Firefox {
	t.Helper()
	profile := t.TempDir()
	var preferences strings.Builder
	for name, value := range firefoxPreferences {
		text, _ := json.Marshal(value) // plain data
		fmt.Fprintf(&preferences, "user_pref(%q, %s);\n", name, text)
	}
	for _, name := range switchedOn {
		fmt.Fprintf(&preferences, "user_pref(%q, true);\n", name)
	}
	Must(t, os.WriteFile(filepath.Join(profile, "user.js"), []byte(preferences.String()), 0o600))
	command := exec.Command(program, "--headless", "--no-remote", "--profile", profile, "--remote-debugging-port", "0", "about:blank")
	command.Env, command.WaitDelay = append(os.Environ(), "HOME="+profile, "MOZ_CRASHREPORTER_DISABLE=1"), browserPatience
	process, listening := Spawn(t, command), regexp.MustCompile(`listening on (ws://\S+)\n`)
	testkit.Eventually(t, "Firefox to start", func() bool { return listening.MatchString(process.Output()) })

	ctx, cancel := context.WithTimeout(context.Background(), browserPatience)
	defer cancel()
	socket, _, err := websocket.Dial(ctx, listening.FindStringSubmatch(process.Output())[1]+"/session", nil) //nolint:bodyclose // Dial closes it
	Must(t, err)
	socket.SetReadLimit(-1)
	f := &Firefox{t: t, process: process, socket: socket}
	var tree struct{ Contexts []struct{ Context string } }
	Must(t, f.send("session.new", Body{"capabilities": Body{}}, nil))
	Must(t, f.send("browsingContext.getTree", Body{}, &tree))
	f.tab = tree.Contexts[0].Context
	Must(t, f.send("script.addPreloadScript", Body{"functionDeclaration": "() => {" + watcher + "}"}, nil))
	Must(t, f.send("browsingContext.setViewport", Body{"context": f.tab, "viewport": Body{"width": 1366, "height": 641}}, nil))
	t.Cleanup(f.Quit)
	return f
}

// Quit ends Firefox and the processes that it started. It may be called twice.
func (f *Firefox) Quit() {
	f.t.Helper()
	if f.process.Exited() {
		return
	}
	if f.t.Failed() {
		f.t.Logf("the page read:\n%s", f.Evaluate("document.body.innerText"))
	}
	faults := f.Evaluate(`window.faults?.join("\n") ?? ""`)
	_ = f.socket.CloseNow() // it may be closed already
	f.process.Kill()        // which waits for its children too, since they share its output
	if faults != "" {
		f.t.Fatalf("the page's scripts failed:\n%s", faults)
	}
}

// send gives a command and waits for its result. No events are asked for, so replies come in order.
func (f *Firefox) send(method string, params Body, result any) error {
	ctx, cancel := context.WithTimeout(context.Background(), browserPatience)
	defer cancel()
	f.lastID++
	if err := wsjson.Write(ctx, f.socket, Body{"id": f.lastID, "method": method, "params": params}); err != nil {
		return err
	}
	reply := struct {
		Error, Message string
		Result         any
	}{Result: result}
	if err := wsjson.Read(ctx, f.socket, &reply); err != nil || reply.Error == "" {
		return err
	}
	return fmt.Errorf("%s: %s: %s", method, reply.Error, reply.Message)
}

// Open goes to an address.
func (f *Firefox) Open(url string) {
	f.t.Helper()
	Must(f.t, f.send("browsingContext.navigate", Body{"context": f.tab, "url": url, "wait": "complete"}, nil))
}

// Evaluate gives a script's value as text. It is "" if the script fails, as it may while a page loads.
func (f *Firefox) Evaluate(script string) string {
	var reply struct{ Result struct{ Value string } }
	_ = f.send("script.evaluate", Body{"expression": "Promise.resolve(" + script + ").then(String)", "target": Body{"context": f.tab}, "awaitPromise": true}, &reply)
	return reply.Result.Value
}

// Until waits for a script to be true.
func (f *Firefox) Until(what, script string) {
	f.t.Helper()
	testkit.Eventually(f.t, what, func() bool {
		holds := f.Evaluate("Boolean("+script+")") == "true"
		if !holds {
			time.Sleep(longestRest) // a page that is questioned without pause has little time for its own work
		}
		return holds
	})
}

// Sees waits for an element to show a text.
func (f *Firefox) Sees(selector, text string) {
	f.t.Helper()
	f.Until(fmt.Sprintf("%q in %s", text, selector), Select(selector)+".checkVisibility() && "+Select(selector)+".innerText.includes("+quote(text)+")")
}

// The keys that have no letter, as WebDriver writes them.
const (
	KeyTab   = "\ue004"
	KeyEnter = "\ue006"
	KeyF1    = "\ue031"
	KeyEsc   = "\ue00c"
	KeyF10   = "\ue03a"
)

// Type presses keys, one after another, on whatever has the focus.
func (f *Firefox) Type(keys string) {
	f.t.Helper()
	var actions []Body
	for _, key := range keys {
		actions = append(actions, Body{"type": "keyDown", "value": string(key)}, Body{"type": "keyUp", "value": string(key)})
	}
	Must(f.t, f.send("input.performActions", Body{"context": f.tab, "actions": []Body{{"type": "key", "id": "keyboard", "actions": actions}}}, nil))
}

// Screenshot saves the page as NAME.png in the folder that $SCREENSHOTS names, if it names one.
func (f *Firefox) Screenshot(name string) {
	f.t.Helper()
	if dir := os.Getenv("SCREENSHOTS"); dir != "" {
		var picture struct{ Data string }
		Must(f.t, f.send("browsingContext.captureScreenshot", Body{"context": f.tab}, &picture))
		image, err := base64.StdEncoding.DecodeString(picture.Data)
		Must(f.t, err)
		Must(f.t, os.WriteFile(filepath.Join(dir, name+".png"), image, 0o600))
	}
}
