package e2e

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"html"
	"io"
	"mime/multipart"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/answerpoint/answerpoint/internal/media/wav"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

// adminForms fills in the admin's forms over HTTP.
type adminForms struct {
	*rig.Seat
	t *testing.T
}

func startAsAdmin(t *testing.T) (*rig.Site, adminForms) {
	site := start(t, rig.Options{})
	return site, adminForms{site.Seat("admin", 0), t}
}

// submit posts a form, and checks the status and that the reply holds each text.
func (a adminForms) submit(path, kind string, body io.Reader, status int, texts []string) string {
	a.t.Helper()
	request, err := http.NewRequest(http.MethodPost, a.URL+path, body)
	rig.Must(a.t, err)
	request.Header = http.Header{"Authorization": {"Bearer " + a.Token}, "Content-Type": {kind}}
	reply, err := http.DefaultTransport.RoundTrip(request)
	rig.Must(a.t, err)
	defer reply.Body.Close()
	data, err := io.ReadAll(reply.Body)
	rig.Must(a.t, err)
	shown := html.UnescapeString(string(data))
	for _, text := range append(texts, "") {
		if reply.StatusCode != status || !strings.Contains(shown, text) {
			a.t.Fatalf("POST %s: got %d, want %d with %q:\n%s", path, reply.StatusCode, status, text, shown)
		}
	}
	return shown
}

func (a adminForms) post(path, fields string, status int, texts ...string) string {
	a.t.Helper()
	return a.submit(path, "application/x-www-form-urlencoded", strings.NewReader(fields), status, texts)
}

func (a adminForms) upload(path, fields string, file []byte, status int, texts ...string) string {
	a.t.Helper()
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	values, err := url.ParseQuery(fields)
	rig.Must(a.t, err)
	for name := range values {
		rig.Must(a.t, form.WriteField(name, values.Get(name)))
	}
	if file != nil {
		part, err := form.CreateFormFile("file", "upload")
		rig.Must(a.t, err)
		_, err = part.Write(file)
		rig.Must(a.t, err)
	}
	rig.Must(a.t, form.Close())
	return a.submit(path, form.FormDataContentType(), &body, status, texts)
}

func (a adminForms) find(pattern, shown string) string {
	a.t.Helper()
	found := regexp.MustCompile(pattern).FindStringSubmatch(shown)
	if found == nil {
		a.t.Fatalf("no %s in:\n%s", pattern, shown)
	}
	return found[1]
}

// revisionIn is a form's hidden revision, as the start of its fields.
func (a adminForms) revisionIn(shown string) string {
	a.t.Helper()
	return "revision=" + a.find(`name="revision" value="(\w+)"`, shown) + "&"
}

func (a adminForms) open(path string) string { return a.revisionIn(page(a.t, a.Seat, path)) }

func (a adminForms) audited(texts ...string) { pageShows(a.t, a.Seat, "/logs/audit", texts...) }

func (a adminForms) exports(rows ...string) {
	a.t.Helper()
	want := "\ufeffName,Number,Code,Group\r\n" + strings.Join(append(rows, ""), "\r\n")
	if got := page(a.t, a.Seat, "/admin/speed-dials/export"); got != want {
		a.t.Fatalf("exported %q, want %q", got, want)
	}
}

func TestAdminEditsSpeedDials(t *testing.T) {
	site, admin := startAsAdmin(t)
	const dials = "/admin/speed-dials"
	admin.post(dials+"/new", "name=Tow&number=soon&group=Roads", 400, "not a number", `value="Tow"`, `value="soon"`, `value="Roads"`)
	admin.post(dials+"/new", "name=Tow&number=802-555-0142&group=Roads", 303)
	admin.post(dials+"/new", "name=tow&number=1&group=roads", 400, "two speed dials")
	admin.post(dials+"/new", "name==<b>Gas&number=*21&group=Roads", 303)
	pageShows(t, admin.Seat, dials, "=&lt;b&gt;Gas")
	id := admin.find(`speed-dials/(\w+)/delete`, page(t, admin.Seat, dials))
	tow := dials + "/" + id

	opened := admin.open(tow)
	admin.post(tow, opened+"name=Tow&number=802-555-0143&group=Roads", 303)
	warned := admin.post(tow, opened+"name=Wrecker&number=802-555-0144&group=Roads", 409, "(802) 555-0143", `value="Wrecker"`)
	admin.post(tow+"/delete", opened, 409, "Someone else")
	admin.post(tow, admin.revisionIn(warned)+"name=Wrecker&number=802-555-0144&group=Roads", 303)
	admin.post(dials+"/move", "move=down+"+id, 303)
	admin.post(dials+"/group", "group=Roads&renamed=Services", 303)
	admin.audited("Added the speed dial Tow", "to Wrecker", "Moved the speed dial", "Renamed")
	site.Restart()
	admin.exports("'=<b>Gas,,*21,Services", "Wrecker,8025550144,,Services")

	admin.post(tow+"/delete", admin.open(tow+"/delete"), 303)
	admin.post(tow, opened+"name=Late&number=1", 409, "has deleted", `value="Late"`, dials+"/new")
	admin.exports("'=<b>Gas,,*21,Services")
	admin.audited("Deleted the speed dial Wrecker")
}

func TestAdminImportsSpeedDials(t *testing.T) {
	site, admin := startAsAdmin(t)
	const path = "/admin/speed-dials/import"
	admin.upload(path, "revision=0", []byte("Name,Number\nTow,1\nGas,8.02555E+09\n"), 400, "Row 3", "digits are lost")
	admin.upload(path, "", make([]byte, 4<<20+1), 413, "4096 KiB")
	good := []byte("number;NAME\r\n802.555.0142;Cl\xednica\r\n")
	kept := "mode=replace&kept-name=list.csv&kept=" + url.QueryEscape(base64.StdEncoding.EncodeToString(good))
	preview := admin.upload(path, "mode=replace", good, 200, "1 added", "Clínica", "Windows-1252", base64.StdEncoding.EncodeToString(good))
	admin.exports()

	file := filepath.Join(t.TempDir(), "more.csv")
	rig.Must(t, os.WriteFile(file, []byte("Name,Number\nNorth PSAP,*31\n"), 0o600))
	for _, run := range [][2]string{{"--dry-run", "1 added"}, {"--replace", "1 added"}, {"--replace=false", "0 added"}} {
		if said, err := site.Command("", "speed-dials", "import", file, run[0]); err != nil || !strings.Contains(said, run[1]) {
			t.Fatalf("%s: %s, %v", run[0], said, err)
		}
	}
	admin.audited("command line", "more.csv", "1 unchanged")
	admin.exports("North PSAP,,*31,")

	preview = admin.upload(path, admin.revisionIn(preview)+kept, nil, 409, "since the preview", "1 removed", "North PSAP")
	admin.upload(path, admin.revisionIn(preview)+kept, nil, 303)
	if said, err := site.Command("", "speed-dials", "export"); err != nil || said != "\ufeffName,Number,Code,Group\r\nClínica,8025550142,,\r\n" {
		t.Errorf("exported %q, %v", said, err)
	}
	admin.audited("list.csv")
}

func TestAdminEditsTheZonesThatTransfersUse(t *testing.T) {
	site, admin := startAsAdmin(t)
	admin.post("/admin/esns/new", "esn=217&name-2=Fire+dept&number-2=ask", 400, "Fire: ", `value="Fire dept"`)
	admin.post("/admin/esns/new", "esn=217&name-2=Fire+dept&number-2=802-555-0161", 303)
	admin.post("/admin/esns/new", "esn=00217", 400, "already")
	opened := admin.open("/admin/esns/other")
	admin.post("/admin/esns/other", opened+"name-1=State+police&number-1=802-555-0162", 303)
	admin.post("/admin/esns/other", opened+"name-1=Sheriff", 409, "State police", `value="Sheriff"`)

	taker := site.Seat("taker1", 1)
	site.Call(dana)
	call := taker.Answer(dana)
	taker.Do("transfer", call, rig.Body{"to": "*12"})
	site.Dialed("8025550161")
	admin.post("/admin/esns/217/delete", admin.open("/admin/esns/217/delete"), 303)
	taker.Do("transfer", call, rig.Body{"to": "*11"})
	site.Dialed("8025550162")
	admin.audited("Added ESN 217", "Changed Any other ESN", "Deleted ESN 217")
}

func TestAdminEditsTTYMessages(t *testing.T) {
	_, admin := startAsAdmin(t)
	const path = "/admin/tty-messages"
	opened, eight := admin.open(path), strings.Repeat("message=HOLD+ON&", 8)
	admin.post(path, opened+eight+"message=&added=TYPED", 400, "Message 9", `value="TYPED"`)
	admin.post(path, opened+eight+"added="+url.QueryEscape("¿CUÁL ES LA DIRECCIÓN DE SU EMERGENCIA Q GA"), 303)
	pageShows(t, admin.Seat, path, "Baudot lacks ¿ Á Ó and sends: CUAL ES LA DIRECCION DE SU EMERGENCIA Q GA")
	admin.post(path, opened+strings.Repeat("message=MINE&", 8), 409, `value="MINE"`, "Now stored: HOLD ON", "¿CUÁL")
	admin.post(path+"/restore", admin.open(path+"/restore"), 303)
	pageShows(t, admin.Seat, path, "911 WHAT IS YOUR EMERGENCY Q GA", "¿CUÁL")
	admin.post(path+"/8/delete", admin.open(path), 404)
	admin.post(path+"/9/delete", admin.open(path+"/9/delete"), 303)
	admin.audited("9 is now", "8 are left of 9")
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
	opened, original, tone := admin.open(path), page(t, admin.Seat, path+"/sound"), at16kHz(audio.Chord(4*audio.Rate, -12, 350))
	admin.upload(path, opened, []byte("ID3 and then an MP3"), 400, "not a WAV")
	admin.upload(path, opened, at16kHz(make([]int16, 4*audio.Rate)), 400, "silent")
	admin.upload(path, opened, at16kHz(make([]int16, 122*audio.Rate)), 400, "61.0 seconds")
	admin.upload(path, opened, tone, 303)
	admin.upload(path, opened, tone, 409, "Someone else")
	stored := page(t, admin.Seat, path+"/sound")
	sound, err := wav.Read(strings.NewReader(stored))
	if err != nil || binary.LittleEndian.Uint32([]byte(stored[24:28])) != audio.Rate || audio.ToneLevel(sound, 700) < -14 {
		t.Errorf("the stored sound is not the tone at 8 kHz: %v", err)
	}
	admin.post(path+"/restore", admin.open(path+"/restore"), 303)
	if page(t, admin.Seat, path+"/sound") != original {
		t.Error("the default did not come back")
	}
	admin.audited("Uploaded the queue announcement", "Went back to the default")
}

func TestAdminChangesUsersAtOnce(t *testing.T) {
	site, admin := startAsAdmin(t)
	const account, self = "/admin/users/taker1", "/admin/users/admin"
	taker, other := site.Seat("taker1", 1), site.Seat("taker2", 2)
	signsIn := func(password string) bool {
		status, _ := taker.Try(http.MethodPost, "/api/v1/session", rig.Body{"username": "taker1", "password": password, "position": 1})
		return status < 300
	}
	caller := site.Call(dana)
	call := taker.Answer(dana)
	opened := admin.open(account)
	admin.post(account, opened+"role=calltaker", 303)
	pageShows(t, admin.Seat, account, "at position 01 · on a call")
	admin.post(account, opened+"role=calltaker&disabled=on", 303)
	other.Until("the call to ring again", call, rig.InState("ringing"))
	if status, _ := taker.Try(http.MethodGet, "/api/v1/calls", nil); status != 401 || caller.IsEnded() || signsIn(rig.Password) {
		t.Fatalf("the disabled user got %d, or signed in, or the caller was cut off", status)
	}
	warned := admin.post(account, opened+"role=supervisor", 409, "Someone else", `value="supervisor" selected`)
	admin.post(account, admin.revisionIn(warned)+"role=supervisor&password=a+new+secret&again=a+new+secret", 303)
	if signsIn(rig.Password) || !signsIn("a new secret") {
		t.Error("the new password did not replace the old")
	}
	admin.audited("taker1: disabled", "role supervisor, was calltaker; enabled; new password")

	admin.post(self, admin.open(self)+"role=supervisor", 409, "last enabled admin")
	admin.post(self, admin.open(self)+"role=admin&disabled=on", 409, "last enabled admin")
	admin.post("/admin/users", "name=kim@county&role=admin&password=long+enough&again=other", 400, "differ", `value="kim@county"`)
	admin.post("/admin/users", "name=kim@county&role=admin&password=long+enough&again=long+enough", 303)
	pageShows(t, admin.Seat, "/admin/users/kim%40county", "Now: Admin")
	admin.post(self, admin.open(self)+"role=supervisor", 303)
	if status, _ := admin.Try(http.MethodGet, "/admin/users", nil); status == http.StatusOK {
		t.Error("a former admin still reads the users")
	}
}

func TestAdminsSpeedDialEditReachesAnotherConsole(t *testing.T) {
	site := startForPages(t, rig.Options{})
	console, admin := signIn(t, site, "taker1", 1), signIn(t, site, "admin", 0)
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

	caller := site.Call(dana)
	console.Press("F1")
	console.Sees("#status", "On a call")
	console.Fill("#reach", "clinica")
	console.Sees("#speed-dials .first-match", "Clínica Peña")
	console.Type("\r")
	clinic := site.Dialed(agency)
	testkit.Eventually(t, "the clinic to hear the caller", func() bool { return clinic.Hears(caller.Hertz) })
}
