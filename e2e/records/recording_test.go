package records

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

func TestRecordingHasTheCallerLeftAndNoWhisper(t *testing.T) {
	site := suite.Start(t, rig.Options{Phones: true})
	taker, super, caller := site.Seat("taker1", 1), site.Seat("super", 9), site.Call(suite.Dana)
	suite.AwaitRecorded(t, super, super.Find(suite.Dana, rig.Located), 0, caller.Hertz, 5) // while it still rings
	call := taker.Answer(suite.Dana)
	phone := site.Dialed("1")
	super.Do("monitor", call, nil)
	super.Do("whisper", call, rig.Body{"on": true})
	whisperer := site.Dialed("9")
	site.Expect("the whisper", rig.Hearing{caller: {phone}, phone: {caller, whisperer}, whisperer: {caller, phone}})
	taker.Do("transfer", call, rig.Body{"to": suite.Agency})
	police := site.Dialed(suite.Agency)
	suite.AwaitRecorded(t, taker, call, 1, police.Hertz, 5)

	wav := suite.Page(t, taker, suite.RecordingPath(call))
	for party, want := range map[*rig.Party][2]bool{caller: {true, false}, phone: {false, true}, police: {false, true}, whisperer: {}} {
		if got := suite.RecordedTenths(wav, party.Hertz); [2]bool{got[0] > 0, got[1] > 0} != want {
			t.Errorf("%s is in %v tenths of a second, left and right; want %v", party.Name, got, want)
		}
	}
	request, err := http.NewRequest(http.MethodGet, site.URL+suite.RecordingPath(call)+"?length_ms=1000", nil)
	rig.Must(t, err)
	request.Header = http.Header{"Authorization": {"Bearer " + taker.Token}, "Range": {"bytes=20001-"}}
	reply, err := http.DefaultClient.Do(request)
	rig.Must(t, err)
	defer reply.Body.Close()
	if part, _ := io.ReadAll(reply.Body); reply.StatusCode != http.StatusPartialContent || string(part) != wav[20001:44+4*audio.Rate] {
		t.Errorf("a range of the live call gave %d with %d bytes", reply.StatusCode, len(part))
	}

	for seat, status := range map[*rig.Seat]int{site.Seat("taker2", 2): 403, site.Seat("admin", 0): 403, {URL: site.URL, T: t}: 401} {
		for _, part := range []string{"recording", "waveform", "export"} {
			suite.ExpectStatus(t, seat, http.MethodGet, "/api/v1/calls/"+call.ID+"/"+part, nil, status)
		}
	}
	suite.ExpectStatus(t, taker, http.MethodGet, "/api/v1/calls/"+call.ID+"/export", nil, 403)
	suite.ExpectStatus(t, taker, http.MethodGet, suite.RecordingPath(call)+"?length_ms=-1", nil, 400)
	suite.PageShows(t, super, "/logs/audit", "01 taker1</td><td>Listened to the recording", "09 super</td><td>Listened to the recording")
}

func TestRecordingCatchesUpAfterADiskFault(t *testing.T) {
	site := suite.Start(t, rig.Options{})
	super, folder := site.Seat("super", 9), filepath.Join(site.DataDir, "recordings")
	testkit.Eventually(t, "a file in the folder's place", func() bool { return os.RemoveAll(folder) == nil && os.WriteFile(folder, nil, 0o600) == nil })
	caller := site.Call(suite.Dana)
	call := super.Answer(suite.Dana)
	suite.AwaitAlarms(t, super, calls.Major, "recorder")
	suite.AwaitRecorded(t, super, call, 0, caller.Hertz, 10)
	super.Do("release", call, nil)
	inMemory := suite.Page(t, super, suite.RecordingPath(call))

	rig.Must(t, os.Remove(folder))
	suite.AwaitAlarms(t, super, "", "recorder")
	suite.PageShows(t, super, "/logs/maintenance", "Recorder is down")
	site.Restart()
	if suite.Page(t, super, suite.RecordingPath(call)) != inMemory {
		t.Error("what reached the disk differs from what waited in memory")
	}
}

func TestWarningToneSoundsOnlyWhereSet(t *testing.T) {
	site, plain := suite.Start(t, rig.Options{Extra: "[recording]\nwarning_tone = true\n"}), rig.Start(t, suite.Program, rig.Options{})
	plainSeat, plainCaller := plain.Seat("taker1", 1), plain.Call(suite.Dana)
	plainCall := plainSeat.Answer(suite.Dana)
	seat, caller, beeped := site.Seat("taker1", 1), site.Call(suite.Dana), make(beepListener, 1)
	caller.Use(audio.Tone(caller.Hertz, rig.ToneDBm0), beeped)
	suite.AwaitRecorded(t, seat, seat.Answer(suite.Dana), 1, 1400, 1)
	testkit.Eventually(t, "the caller to hear the tone", func() bool { return len(beeped) > 0 })
	suite.AwaitRecorded(t, plainSeat, plainCall, 0, plainCaller.Hertz, 80)
	if tenths := suite.RecordedTenths(suite.Page(t, plainSeat, suite.RecordingPath(plainCall)), 1400); tenths != [2]int{} {
		t.Error("the tone sounds by default")
	}
}

type beepListener chan struct{}

func (b beepListener) WriteFrame(frame *audio.Frame) {
	if len(b) == 0 && audio.ToneLevel(frame[:], 1400) > -25 {
		b <- struct{}{}
	}
}

func TestCourtExportAndLegalHoldSurviveBackupAndRestore(t *testing.T) {
	site := suite.Start(t, rig.Options{})
	taker, super, caller := site.Seat("taker1", 1), site.Seat("super", 0), site.Call(suite.Dana)
	call := taker.Answer(suite.Dana)
	taker.Do("tty", call, rig.Body{"text": "911 GA"})
	taker.Until("the text to go out", call, func(c rig.Call) bool { return strings.Contains(c.TTY.Review, "911 GA") })
	suite.AwaitRecorded(t, taker, call, 0, caller.Hertz, 5)
	taker.Do("note", call, rig.Body{"text": "Zoë is\nawake"})
	taker.Do("release", call, nil)
	hold := "/api/v1/calls/" + call.ID + "/legal-hold"
	suite.ExpectStatus(t, taker, http.MethodPut, hold, rig.Body{"reason": "Mine"}, 403)
	suite.ExpectStatus(t, super, http.MethodPut, hold, rig.Body{"reason": " "}, 400)
	suite.ExpectStatus(t, super, http.MethodPut, hold, rig.Body{"reason": "Case <26-0142>"}, 200)
	suite.ExpectStatus(t, super, http.MethodPut, hold, rig.Body{"reason": "Again"}, 409)
	suite.PageShows(t, super, "/logs/audit", "Placed a legal hold")
	wav := suite.Page(t, super, suite.RecordingPath(call))

	data := suite.Page(t, super, "/api/v1/calls/"+call.ID+"/export")
	export, err := zip.NewReader(strings.NewReader(data), int64(len(data)))
	rig.Must(t, err)
	sums, err := fs.ReadFile(export, "SHA256SUMS")
	rig.Must(t, err)
	for name, want := range map[string]string{
		"recording.wav": wav, "transcript.txt": "centre: 911 GA", "ali.txt": "\nN  ORCHARD HILL RD",
		"timeline.txt": "Answered (position 01 taker1)", "README.txt": "by super", "call.json": suite.Dana, "notes.txt": "taker1: Zoë is awake",
	} {
		content, err := fs.ReadFile(export, name)
		if err != nil || !bytes.Contains(content, []byte(want)) || !bytes.Contains(sums, fmt.Appendf(nil, "%x  %s\n", sha256.Sum256(content), name)) {
			t.Errorf("%s lacks %.40q or its sum: %v\n%.600q", name, want, err, content)
		}
	}
	suite.PageShows(t, super, "/logs/audit", fmt.Sprintf("%x", sha256.Sum256(sums)))

	second := site.Call(suite.Lee)
	live := taker.Answer(suite.Lee)
	suite.AwaitRecorded(t, taker, live, 0, second.Hertz, 15)
	verdict, err := site.Command("", "audit", "verify")
	rig.Must(t, err)
	_, seal, _ := strings.Cut(strings.TrimSpace(verdict), "Seal: ")
	file := filepath.Join(t.TempDir(), "backup.zip")
	_, err = site.Command("", "backup", file)
	rig.Must(t, err)
	if output, err := site.Command("", "restore", file); err == nil || !strings.Contains(output, "not empty") {
		t.Fatalf("restoring over a running server: %s", output)
	}
	taker.Do("hold", live, nil) // the call has gone on meanwhile

	site.Server.Kill()
	rig.Must(t, os.RemoveAll(site.DataDir))
	_, err = site.Command("", "restore", file)
	rig.Must(t, err)
	site.Restart()
	super = site.Seat("super", 0)
	if suite.Page(t, super, suite.RecordingPath(call)) != wav {
		t.Error("the restored recording differs")
	}
	suite.AwaitRecorded(t, super, live, 0, second.Hertz, 5)
	suite.PageShows(t, super, "/legal-holds", "Case &lt;26-0142&gt;")
	_, err = site.Command("", "audit", "verify", "--seal", seal)
	rig.Must(t, err)
	if output, err := site.Command("", "audit", "verify", "--seal", "1:"+strings.Repeat("0", 64)); err == nil || !strings.Contains(output, "rewritten") {
		t.Errorf("a seal of another journal: %s", output)
	}
	suite.ExpectStatus(t, super, http.MethodDelete, hold, nil, 200)
	suite.PageShows(t, super, "/logs/audit", "Lifted the legal hold")
}
