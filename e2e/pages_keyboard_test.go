package e2e

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/internal/auth"
	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/answerpoint/answerpoint/internal/media/wav"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

// These tests never click and never focus by script. Only the choosing of a file, which is the computer's own dialogue, is done for them.

func (i inspector) choose(field, name string, content []byte) {
	i.t.Helper()
	file := filepath.Join(i.t.TempDir(), name)
	rig.Must(i.t, os.WriteFile(file, content, 0o600))
	i.TabTo(field, "")
	i.Do(chromedp.SetUploadFiles(field, []string{file}))
}

func (i inspector) enter(field, text string) {
	i.t.Helper()
	i.TabTo(field, "")
	i.Type(text)
}

// goTo follows a link of the navigation, and skips to the page's content.
func (i inspector) goTo(label string) {
	i.t.Helper()
	i.Follow("nav a", label)
	if rig.Evaluate[bool](i.Browser, "document.activeElement === document.body") {
		i.TabTo(".skip", "")
		i.Type("\r")
		i.Until("the focus on the heading", `document.activeElement.matches("h1")`)
	}
}

// confirm says yes on a page that asks before something is lost.
func (i inspector) confirm(question, outcome string) {
	i.t.Helper()
	i.FocusIsOn(question)
	i.Submit("\t")
	i.FocusIsOn(outcome)
}

func TestAnAdminWorksByKeyboardAlone(t *testing.T) {
	site, i := startForPages(t, rig.Options{}), newInspector(t, nil)
	i.Resize(1920, 1080)
	i.Open(site.URL)
	i.FocusIsOn("User name")
	i.Submit("admin\tnot the password\t" + kb.End + "\t")
	i.FocusIsOn("Password")
	i.check("wrong-password")
	i.Submit(rig.Password)

	i.editSpeedDials()
	i.editZonesAndMessages()
	i.uploadFiles()
	i.editLocationSettings()
	i.editAccess()
}

func (i inspector) editSpeedDials() {
	i.Follow("a.action", "Add")
	i.Submit("Tow\tsoon")
	i.FocusIsOn("not a number")
	i.Submit("\t\t8025550142\t\tRoads")
	i.FocusIsOn("Edit Tow")

	i.Follow("a.action", "Import")
	i.choose("[type=file]", "bad.csv", []byte("Name,Number\nGas,8.02555E+09\n"))
	i.Follow("button", "Preview")
	i.Sees("main", "Row 2")
	i.check("import-refused")
	i.choose("[type=file]", "county.csv", []byte("Name,Number,Group\nTow,8025550143,Roads\nPlough,8025550144,Roads\nGas,8025550145,\n"))
	i.Follow("button", "Preview")
	i.FocusIsOn("2 added")
	i.check("import-preview")
	i.confirm("Preview", "Imported")

	i.Follow("button", "Plough: up")
	i.FocusIsOn("Plough: up")
	i.Until("the new order", `/Plough[^]*Tow/.test(`+rig.Select("table")+".innerText)")
	i.Follow("a", "Rename Roads")
	i.Submit(kb.End + "ide")
	i.Follow("a", "Delete Gas")
	i.confirm("Gas", "Deleted")
	i.Sees("table", "Roadside")
}

func (i inspector) editZonesAndMessages() {
	i.goTo("Service zones")
	i.Follow("a.action", "Add")
	i.Submit("217\tMillbrook Police\t8025550181")
	i.Follow("a", "Edit ESN 217")
	i.Submit("\t\tMillbrook Fire\t8025550182")
	i.Follow("a", "Delete ESN 217")
	i.confirm("Millbrook Fire", "Deleted")

	i.goTo("TTY messages")
	i.TabTo("#added", "")
	i.Submit("UNLOCK THE DOOR GA")
	i.Follow("a", "Delete message 9")
	i.confirm("UNLOCK", "Saved")
}

func (i inspector) uploadFiles() {
	var sound bytes.Buffer
	rig.Must(i.t, wav.Write(&sound, audio.Chord(2*audio.Rate, -12, 350)))
	i.goTo("Announcement")
	i.choose("[type=file]", "wait.wav", sound.Bytes())
	i.Follow("button", "Upload")
	i.Follow("a", "Go back to the default")
	i.confirm("Your recording", "Saved")

	i.goTo("Map")
	i.choose("#layer-roads [type=file]", "roads.geojson", []byte(mapRoads))
	i.Follow("#layer-roads button", "Load")
	i.FocusIsOn("Saved")
	i.Sees("#layer-roads", "1 from roads.geojson")
	i.Follow("#layer-roads button", "Remove")
	i.confirm("every console", "Saved")
	i.Sees("#layer-roads", "None.")
}

func (i inspector) editLocationSettings() {
	i.goTo("ALI")
	i.enter("[name=manual]", " ")
	i.Follow("button", "Save")
	i.TabTo("#request [name=number]", "")
	i.Submit(dana + "\tA welfare check")
	i.Sees("#ali-answer", "ORCHARD")
	i.check("ali-answer")

	i.goTo("ALI formats")
	i.enter("#sample", dana+" RESD\r418 ELM ST")
	for _, mark := range []struct {
		field, move string
		width       int
	}{{"Street", kb.End, len("ELM ST")}, {"Phone number", kb.Home + kb.ArrowUp + strings.Repeat(kb.ArrowRight, len(dana)), len(dana)}} {
		i.Type(mark.move)
		i.TypeShifted(strings.Repeat(kb.ArrowLeft, mark.width))
		i.TabTo("#fields button", mark.field)
		i.Type("\r")
	}
	i.Sees("#preview", "(802) 555-0142", "ELM ST")
	i.check("format-marked")
	i.TabTo("[name=name]", "")
	i.Submit("Valley Tel")
	i.Follow("a", "Delete Valley Tel")
	i.confirm("marks are lost", "Deleted")

	i.goTo("Advisories")
	i.enter("#advisory [name=address]", "22 Mill St")
	i.TabTo("#advisory [name=text]", "")
	i.Submit("Gate code 4172")
	i.Follow("a", "Edit 22 Mill St")
	i.FocusIsOn("Phone number")
	i.Submit(lee)
	i.Follow("a", "Delete 22 Mill St")
	i.confirm("Gate code", "Deleted")
}

func (i inspector) editAccess() {
	i.goTo("Users")
	i.TabTo("[name=name]", "")
	i.Submit("kim\tS\tlong enough\tlong enough")
	i.Follow("a", "Edit kim")
	i.enter("[name=disabled]", " ")
	i.Follow("button", "Save")
	i.Sees("table", "kim\tSupervisor\tDisabled")

	i.goTo("API keys")
	i.enter("[name=name]", "CAD\t ")
	i.Follow("button", "Make")
	i.FocusIsOn("The key")
	i.check("new-key")
	i.Follow("a", "Revoke CAD")
	i.confirm("cut off", "Deleted")

	i.goTo("Two-step")
	secret := strings.ReplaceAll(i.Text(".secret"), " ", "")
	i.Submit(auth.Code(secret, time.Now()))
	i.Sees("main", "It is on")
	i.Follow("button", "Sign out")
	i.Submit("admin\t" + rig.Password)
	i.Submit("wrong")
	i.Sees("[role=alert]", "That code is wrong")
	i.check("code-prompt")
	i.Submit(auth.Code(secret, time.Now()))
	i.Sees("#status", "Position 01 · admin")
}

func TestASupervisorWorksByKeyboardAlone(t *testing.T) {
	site, i := startForPages(t, rig.Options{}), newInspector(t, nil)
	taker, caller := site.Seat("taker1", 1), site.Call(dana)
	call := taker.Answer(dana)
	i.SignIn(site.URL, "super", rig.Password, 0)
	i.silenceWithAKeyOfTheirOwn(site)
	awaitRecorded(t, taker, call, 0, caller.Hertz, 5)
	taker.Do("release", call, nil)
	pageShows(t, taker, "/history", call.ID)

	i.goTo("History")
	i.TabTo("[name=number]", "")
	i.Submit("0142")
	i.FocusIsOn("1 call")
	i.Submit("\t")
	i.TabTo("#player input", "")
	i.Type(kb.End)
	i.Until("the play head to move", rig.Select("#player input")+".valueAsNumber > 0.4")
	i.Type(kb.Home)
	i.TabTo("#player button", "Play")
	i.Type(" ")
	i.Until("the recording to play", rig.Select("#player audio")+".played.length")
	i.placeAndLiftAHold()

	i.goTo("Reports")
	i.Follow(".filters a", "Last month")
	i.FocusIsOn("Millbrook")
	i.TabTo(".links a", "CSV")
}

func (i inspector) placeAndLiftAHold() {
	i.enter("#legal-hold-reason", "Case 26-0142\r")
	i.FocusIsOn("Under legal hold")
	i.check("call-under-hold")
	i.Type("\t\r\r") // a second Enter is not a yes
	i.FocusIsOn("Lift the hold?")
	i.Type("\t\t\r")
	i.FocusIsOn("Under legal hold")
	i.Type("\t\r")
	i.FocusIsOn("Lift the hold?")
	i.Type("\t\r")
	i.FocusIsOn("No legal hold")
}

func (i inspector) silenceWithAKeyOfTheirOwn(site *rig.Site) {
	i.goTo("Your keys")
	i.TabTo("[name=silence]", "")
	i.Strike("Ctrl+J")
	i.Submit("")
	i.FocusIsOn("Saved")

	admin := site.Seat("admin", 0)
	for _, path := range []string{"/board/wall", "/board", "/alarms"} {
		name := filepath.Base(path)
		raiseInput(i.t, admin, name, "major", "The "+name+" has no power")
		i.Open(site.URL + path)
		i.Until("the socket", rig.Select(`#live[data-state="connected"]`))
		i.check("alarm-on-" + name)
		i.Press("Ctrl+J")
		testkit.Eventually(i.t, "silence from "+path, func() bool { return !strings.Contains(page(i.t, admin, "/api/v1/alarms"), `"silenced":false`) })
	}
	i.Follow("button", "Clear wall")
	i.FocusIsOn("Cleared")
}
