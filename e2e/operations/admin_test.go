package operations

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/answerpoint/answerpoint/internal/media/wav"
)

func startAsAdmin(t *testing.T) (*rig.Site, suite.Forms) {
	site := suite.Start(t, rig.Options{})
	return site, suite.FormsFor(t, site.Seat("admin", 0))
}

func TestAdminEditsSpeedDials(t *testing.T) {
	site, admin := startAsAdmin(t)
	const dials = "/admin/speed-dials"
	admin.Send(dials+"/new", "name=Tow&number=soon&group=Roads", 400, "not a number", `value="Tow"`, `value="soon"`, `value="Roads"`)
	admin.Send(dials+"/new", "name=Tow&number=802-555-0142&group=Roads", 303)
	admin.Send(dials+"/new", "name=tow&number=1&group=roads", 400, "two speed dials")
	admin.Send(dials+"/new", "name==<b>Gas&number=*21&group=Roads", 303)
	suite.PageShows(t, admin.Seat, dials, "=&lt;b&gt;Gas")
	id := admin.Match(`speed-dials/(\w+)/delete`, suite.Page(t, admin.Seat, dials))
	tow := dials + "/" + id

	opened := admin.Open(tow)
	admin.Send(tow, opened+"name=Tow&number=802-555-0143&group=Roads", 303)
	warned := admin.Send(tow, opened+"name=Wrecker&number=802-555-0144&group=Roads", 409, "(802) 555-0143", `value="Wrecker"`)
	admin.Send(tow+"/delete", opened, 409, "Someone else")
	admin.Send(tow, admin.RevisionIn(warned)+"name=Wrecker&number=802-555-0144&group=Roads", 303)
	admin.Send(dials+"/move", "move=down+"+id, 303)
	admin.Send(dials+"/group", "group=Roads&renamed=Services", 303)
	admin.Audited("Added the speed dial Tow", "to Wrecker", "Moved the speed dial", "Renamed")
	site.Restart()
	admin.Exports("'=<b>Gas,,*21,Services", "Wrecker,8025550144,,Services")

	admin.Send(tow+"/delete", admin.Open(tow+"/delete"), 303)
	admin.Send(tow, opened+"name=Late&number=1", 409, "has deleted", `value="Late"`, dials+"/new")
	admin.Exports("'=<b>Gas,,*21,Services")
	admin.Audited("Deleted the speed dial Wrecker")
}

func TestAdminImportsSpeedDials(t *testing.T) {
	site, admin := startAsAdmin(t)
	const path = "/admin/speed-dials/import"
	admin.Upload(path, "revision=0", []byte("Name,Number\nTow,1\nGas,8.02555E+09\n"), 400, "Row 3", "digits are lost")
	admin.Upload(path, "", make([]byte, 4<<20+1), 413, "4096 KiB")
	good := []byte("number;NAME\r\n802.555.0142;Cl\xednica\r\n")
	kept := "mode=replace&kept-name=list.csv&kept=" + url.QueryEscape(base64.StdEncoding.EncodeToString(good))
	preview := admin.Upload(path, "mode=replace", good, 200, "1 added", "Clínica", "Windows-1252", base64.StdEncoding.EncodeToString(good))
	admin.Exports()

	file := filepath.Join(t.TempDir(), "more.csv")
	rig.Must(t, os.WriteFile(file, []byte("Name,Number\nNorth PSAP,*31\n"), 0o600))
	for _, run := range [][2]string{{"--dry-run", "1 added"}, {"--replace", "1 added"}, {"--replace=false", "0 added"}} {
		if said, err := site.Command("", "speed-dials", "import", file, run[0]); err != nil || !strings.Contains(said, run[1]) {
			t.Fatalf("%s: %s, %v", run[0], said, err)
		}
	}
	admin.Audited("command line", "more.csv", "1 unchanged")
	admin.Exports("North PSAP,,*31,")

	preview = admin.Upload(path, admin.RevisionIn(preview)+kept, nil, 409, "since the preview", "1 removed", "North PSAP")
	admin.Upload(path, admin.RevisionIn(preview)+kept, nil, 303)
	if said, err := site.Command("", "speed-dials", "export"); err != nil || said != "\ufeffName,Number,Code,Group\r\nClínica,8025550142,,\r\n" {
		t.Errorf("exported %q, %v", said, err)
	}
	admin.Audited("list.csv")
}

func TestAdminEditsTheZonesThatTransfersUse(t *testing.T) {
	site, admin := startAsAdmin(t)
	admin.Send("/admin/esns/new", "esn=217&name-2=Fire+dept&number-2=ask", 400, "Fire: ", `value="Fire dept"`)
	admin.Send("/admin/esns/new", "esn=217&name-2=Fire+dept&number-2=802-555-0161", 303)
	admin.Send("/admin/esns/new", "esn=00217", 400, "already")
	opened := admin.Open("/admin/esns/other")
	admin.Send("/admin/esns/other", opened+"name-1=State+police&number-1=802-555-0162", 303)
	admin.Send("/admin/esns/other", opened+"name-1=Sheriff", 409, "State police", `value="Sheriff"`)

	taker := site.Seat("taker1", 1)
	site.Call(suite.Dana)
	call := taker.Answer(suite.Dana)
	taker.Do("transfer", call, rig.Body{"to": "*12"})
	site.Dialed("8025550161")
	admin.Send("/admin/esns/217/delete", admin.Open("/admin/esns/217/delete"), 303)
	taker.Do("transfer", call, rig.Body{"to": "*11"})
	site.Dialed("8025550162")
	admin.Audited("Added ESN 217", "Changed Any other ESN", "Deleted ESN 217")
}

func TestAdminEditsTTYMessages(t *testing.T) {
	_, admin := startAsAdmin(t)
	const path = "/admin/tty-messages"
	opened, eight := admin.Open(path), strings.Repeat("message=HOLD+ON&", 8)
	admin.Send(path, opened+eight+"message=&added=TYPED", 400, "Message 9", `value="TYPED"`)
	admin.Send(path, opened+eight+"added="+url.QueryEscape("¿CUÁL ES LA DIRECCIÓN DE SU EMERGENCIA Q GA"), 303)
	suite.PageShows(t, admin.Seat, path, "Baudot lacks ¿ Á Ó and sends: CUAL ES LA DIRECCION DE SU EMERGENCIA Q GA")
	admin.Send(path, opened+strings.Repeat("message=MINE&", 8), 409, `value="MINE"`, "Now stored: HOLD ON", "¿CUÁL")
	admin.Send(path+"/restore", admin.Open(path+"/restore"), 303)
	suite.PageShows(t, admin.Seat, path, "911 WHAT IS YOUR EMERGENCY Q GA", "¿CUÁL")
	admin.Send(path+"/8/delete", admin.Open(path), 404)
	admin.Send(path+"/9/delete", admin.Open(path+"/9/delete"), 303)
	admin.Audited("9 is now", "8 are left of 9")
}

func TestAdminReplacesTheAnnouncement(t *testing.T) {
	_, admin := startAsAdmin(t)
	const path = "/admin/announcement"
	at16kHz := func(samples []int16) []byte {
		var file bytes.Buffer
		rig.Must(t, wav.Write(&file, samples))
		binary.LittleEndian.PutUint32(file.Bytes()[24:], 2*audio.Rate)
		binary.LittleEndian.PutUint32(file.Bytes()[28:], 4*audio.Rate)
		return file.Bytes()
	}
	opened, original, tone := admin.Open(path), suite.Page(t, admin.Seat, path+"/sound"), at16kHz(audio.Chord(4*audio.Rate, -12, 350))
	admin.Upload(path, opened, []byte("ID3 and then an MP3"), 400, "not a WAV")
	admin.Upload(path, opened, at16kHz(make([]int16, 4*audio.Rate)), 400, "silent")
	admin.Upload(path, opened, at16kHz(make([]int16, 122*audio.Rate)), 400, "61.0 seconds")
	admin.Upload(path, opened, tone, 303)
	admin.Upload(path, opened, tone, 409, "Someone else")
	stored := suite.Page(t, admin.Seat, path+"/sound")
	sound, err := wav.Read(strings.NewReader(stored))
	if err != nil || binary.LittleEndian.Uint32([]byte(stored[24:28])) != audio.Rate || audio.ToneLevel(sound, 700) < -14 {
		t.Errorf("the stored sound is not the tone at 8 kHz: %v", err)
	}
	admin.Send(path+"/restore", admin.Open(path+"/restore"), 303)
	if suite.Page(t, admin.Seat, path+"/sound") != original {
		t.Error("the default did not come back")
	}
	admin.Audited("Uploaded the queue announcement", "Went back to the default")
}

func TestAdminChangesUsersAtOnce(t *testing.T) {
	site, admin := startAsAdmin(t)
	const account, self = "/admin/users/taker1", "/admin/users/admin"
	taker, other := site.Seat("taker1", 1), site.Seat("taker2", 2)
	signsIn := func(password string) bool {
		status, _ := taker.Try(http.MethodPost, "/api/v1/session", rig.Body{"username": "taker1", "password": password, "position": 1})
		return status < 300
	}
	caller := site.Call(suite.Dana)
	call := taker.Answer(suite.Dana)
	opened := admin.Open(account)
	admin.Send(account, opened+"role=calltaker", 303)
	suite.PageShows(t, admin.Seat, account, "at position 01 · on a call")
	admin.Send(account, opened+"role=calltaker&disabled=on", 303)
	other.Until("the call to ring again", call, rig.InState("ringing"))
	if status, _ := taker.Try(http.MethodGet, "/api/v1/calls", nil); status != 401 || caller.IsEnded() || signsIn(rig.Password) {
		t.Fatalf("the disabled user got %d, or signed in, or the caller was cut off", status)
	}
	warned := admin.Send(account, opened+"role=supervisor", 409, "Someone else", `value="supervisor" selected`)
	admin.Send(account, admin.RevisionIn(warned)+"role=supervisor&password=a+new+secret&again=a+new+secret", 303)
	if signsIn(rig.Password) || !signsIn("a new secret") {
		t.Error("the new password did not replace the old")
	}
	admin.Audited("taker1: disabled", "role supervisor, was calltaker; enabled; new password")

	admin.Send(self, admin.Open(self)+"role=supervisor", 409, "last enabled admin")
	admin.Send(self, admin.Open(self)+"role=admin&disabled=on", 409, "last enabled admin")
	admin.Send("/admin/users", "name=kim@county&role=admin&password=long+enough&again=other", 400, "differ", `value="kim@county"`)
	admin.Send("/admin/users", "name=kim@county&role=admin&password=long+enough&again=long+enough", 303)
	suite.PageShows(t, admin.Seat, "/admin/users/kim%40county", "Now: Admin")
	admin.Send(self, admin.Open(self)+"role=supervisor", 303)
	if status, _ := admin.Try(http.MethodGet, "/admin/users", nil); status == http.StatusOK {
		t.Error("a former admin still reads the users")
	}
}
