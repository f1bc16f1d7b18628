package e2e

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

func recordingPath(call rig.Call) string { return "/api/v1/calls/" + call.ID + "/recording" }

// recordedTenths counts the tenths of a second in which a tone sounds on the left, and on the right.
func recordedTenths(wav string, hertz float64) (tenths [2]int) {
	for block := range slices.Chunk([]byte(wav[44:]), 4*audio.Rate/10) {
		var sides [2][]int16
		for index := range len(block) / 2 {
			sides[index%2] = append(sides[index%2], int16(binary.LittleEndian.Uint16(block[2*index:])))
		}
		for side, samples := range sides {
			if audio.ToneLevel(samples, hertz) > -32 {
				tenths[side]++
			}
		}
	}
	return tenths
}

// awaitRecorded waits until a call's recording has so many tenths of a second of a tone on one side.
func awaitRecorded(t *testing.T, seat *rig.Seat, call rig.Call, side int, hertz float64, tenths int) {
	t.Helper()
	for waited := 0; waited < tenths; { // each wait is for progress, so that a long one may outlast Eventually
		testkit.Eventually(t, fmt.Sprint(hertz, " Hz in the recording"), func() bool {
			before := waited
			waited = recordedTenths(page(t, seat, recordingPath(call)), hertz)[side]
			return waited > before
		})
	}
}

func TestRecordingHasTheCallerLeftAndNoWhisper(t *testing.T) {
	site := start(t, rig.Options{Phones: true})
	taker, super, caller := site.Seat("taker1", 1), site.Seat("super", 9), site.Call(dana)
	awaitRecorded(t, super, super.Find(dana, rig.Located), 0, caller.Hertz, 5) // while it still rings
	call := taker.Answer(dana)
	phone := site.Dialed("1")
	super.Do("monitor", call, nil)
	super.Do("whisper", call, rig.Body{"on": true})
	whisperer := site.Dialed("9")
	site.Expect("the whisper", rig.Hearing{caller: {phone}, phone: {caller, whisperer}, whisperer: {caller, phone}})
	taker.Do("transfer", call, rig.Body{"to": agency})
	police := site.Dialed(agency)
	awaitRecorded(t, taker, call, 1, police.Hertz, 5)

	wav := page(t, taker, recordingPath(call))
	for party, want := range map[*rig.Party][2]bool{caller: {true, false}, phone: {false, true}, police: {false, true}, whisperer: {}} {
		if got := recordedTenths(wav, party.Hertz); [2]bool{got[0] > 0, got[1] > 0} != want {
			t.Errorf("%s is in %v tenths of a second, left and right; want %v", party.Name, got, want)
		}
	}
	request, err := http.NewRequest(http.MethodGet, site.URL+recordingPath(call)+"?length_ms=1000", nil)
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
			expectStatus(t, seat, http.MethodGet, "/api/v1/calls/"+call.ID+"/"+part, nil, status)
		}
	}
	expectStatus(t, taker, http.MethodGet, "/api/v1/calls/"+call.ID+"/export", nil, 403)
	expectStatus(t, taker, http.MethodGet, recordingPath(call)+"?length_ms=-1", nil, 400)
	pageShows(t, super, "/logs/audit", "01 taker1</td><td>Listened to the recording", "09 super</td><td>Listened to the recording")
}

func TestRecordingCatchesUpAfterADiskFault(t *testing.T) {
	site := start(t, rig.Options{})
	super, folder := site.Seat("super", 9), filepath.Join(site.DataDir, "recordings")
	testkit.Eventually(t, "a file in the folder's place", func() bool { return os.RemoveAll(folder) == nil && os.WriteFile(folder, nil, 0o600) == nil })
	caller := site.Call(dana)
	call := super.Answer(dana)
	awaitAlarms(t, super, calls.Major, "recorder")
	awaitRecorded(t, super, call, 0, caller.Hertz, 10)
	super.Do("release", call, nil)
	inMemory := page(t, super, recordingPath(call))

	rig.Must(t, os.Remove(folder))
	awaitAlarms(t, super, "", "recorder")
	pageShows(t, super, "/logs/maintenance", "Recorder is down")
	site.Restart()
	if page(t, super, recordingPath(call)) != inMemory {
		t.Error("what reached the disk differs from what waited in memory")
	}
}

func TestWarningToneSoundsOnlyWhereSet(t *testing.T) {
	site, plain := start(t, rig.Options{Extra: "[recording]\nwarning_tone = true\n"}), rig.Start(t, program, rig.Options{})
	plainSeat, plainCaller := plain.Seat("taker1", 1), plain.Call(dana)
	plainCall := plainSeat.Answer(dana)
	seat, caller, beeped := site.Seat("taker1", 1), site.Call(dana), make(beepListener, 1)
	caller.Use(audio.Tone(caller.Hertz, rig.ToneDBm0), beeped)
	awaitRecorded(t, seat, seat.Answer(dana), 1, 1400, 1)
	testkit.Eventually(t, "the caller to hear the tone", func() bool { return len(beeped) > 0 })
	awaitRecorded(t, plainSeat, plainCall, 0, plainCaller.Hertz, 80)
	if tenths := recordedTenths(page(t, plainSeat, recordingPath(plainCall)), 1400); tenths != [2]int{} {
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
	site := start(t, rig.Options{})
	taker, super, caller := site.Seat("taker1", 1), site.Seat("super", 0), site.Call(dana)
	call := taker.Answer(dana)
	taker.Do("tty", call, rig.Body{"text": "911 GA"})
	taker.Until("the text to go out", call, func(c rig.Call) bool { return strings.Contains(c.TTY.Review, "911 GA") })
	awaitRecorded(t, taker, call, 0, caller.Hertz, 5)
	taker.Do("note", call, rig.Body{"text": "Zoë is\nawake"})
	taker.Do("release", call, nil)
	hold := "/api/v1/calls/" + call.ID + "/legal-hold"
	expectStatus(t, taker, http.MethodPut, hold, rig.Body{"reason": "Mine"}, 403)
	expectStatus(t, super, http.MethodPut, hold, rig.Body{"reason": " "}, 400)
	expectStatus(t, super, http.MethodPut, hold, rig.Body{"reason": "Case <26-0142>"}, 200)
	expectStatus(t, super, http.MethodPut, hold, rig.Body{"reason": "Again"}, 409)
	pageShows(t, super, "/logs/audit", "Placed a legal hold")
	wav := page(t, super, recordingPath(call))

	data := page(t, super, "/api/v1/calls/"+call.ID+"/export")
	export, err := zip.NewReader(strings.NewReader(data), int64(len(data)))
	rig.Must(t, err)
	sums, err := fs.ReadFile(export, "SHA256SUMS")
	rig.Must(t, err)
	for name, want := range map[string]string{
		"recording.wav": wav, "transcript.txt": "center: 911 GA", "ali.txt": "\nN  ORCHARD HILL RD",
		"timeline.txt": "Answered (position 01 taker1)", "README.txt": "by super", "call.json": dana, "notes.txt": "taker1: Zoë is awake",
	} {
		content, err := fs.ReadFile(export, name)
		if err != nil || !bytes.Contains(content, []byte(want)) || !bytes.Contains(sums, fmt.Appendf(nil, "%x  %s\n", sha256.Sum256(content), name)) {
			t.Errorf("%s lacks %.40q or its sum: %v\n%.600q", name, want, err, content)
		}
	}
	pageShows(t, super, "/logs/audit", fmt.Sprintf("%x", sha256.Sum256(sums)))

	second := site.Call(lee)
	live := taker.Answer(lee)
	awaitRecorded(t, taker, live, 0, second.Hertz, 15)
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
	if page(t, super, recordingPath(call)) != wav {
		t.Error("the restored recording differs")
	}
	awaitRecorded(t, super, live, 0, second.Hertz, 5)
	pageShows(t, super, "/legal-holds", "Case &lt;26-0142&gt;")
	_, err = site.Command("", "audit", "verify", "--seal", seal)
	rig.Must(t, err)
	if output, err := site.Command("", "audit", "verify", "--seal", "1:"+strings.Repeat("0", 64)); err == nil || !strings.Contains(output, "rewritten") {
		t.Errorf("a seal of another journal: %s", output)
	}
	expectStatus(t, super, http.MethodDelete, hold, nil, 200)
	pageShows(t, super, "/logs/audit", "Lifted the legal hold")
}
