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
	"github.com/answerpoint/answerpoint/internal/training/sim"
)

func TestATextersFilesAreGuardedExportedAndBackedUp(t *testing.T) {
	site := suite.Start(t, rig.Options{Extra: rig.NG911})
	taker, super := site.Seat("taker1", 1), site.Seat("super", 9)
	texter := site.Text(sim.TextSpec{From: suite.Dana})
	call := taker.Answer(suite.Dana)
	picture, page := sim.Snapshot(), []byte("<html><script>1</script>")
	rig.Must(t, texter.Say("look\n2026-01-01 00:00:00.000 +00:00  centre: forged"))
	rig.Must(t, texter.Send("image/gif", picture))
	rig.Must(t, texter.Send("image/png", page))
	taker.Do("release", call, nil)
	path := func(data []byte) string {
		return fmt.Sprintf("/api/v1/calls/%s/attachments/%x", call.ID, sha256.Sum256(data))
	}

	served := func(data []byte, kind, disposition string) {
		t.Helper()
		request, err := http.NewRequest(http.MethodGet, site.URL+path(data), nil)
		rig.Must(t, err)
		request.Header.Set("Authorization", "Bearer "+taker.Token)
		reply, err := http.DefaultTransport.RoundTrip(request)
		rig.Must(t, err)
		defer reply.Body.Close()
		body, err := io.ReadAll(reply.Body)
		rig.Must(t, err)
		if h := reply.Header; !bytes.Equal(body, data) || h.Get("Content-Type") != kind || !strings.HasPrefix(h.Get("Content-Disposition"), disposition) ||
			!strings.HasPrefix(h.Get("Content-Security-Policy"), "sandbox;") || h.Get("X-Content-Type-Options") != "nosniff" {
			t.Errorf("a %s came as %d %v", kind, reply.StatusCode, h)
		}
	}
	served(picture, "image/jpeg", "inline")
	served(page, "application/octet-stream", "attachment")
	other := site.Seat("taker2", 2)
	for seat, status := range map[*rig.Seat]int{super: 200, other: 403, site.Seat("admin", 0): 403, {URL: site.URL, T: t}: 401} {
		suite.ExpectStatus(t, seat, http.MethodGet, path(picture), nil, status)
	}
	suite.ExpectStatus(t, taker, http.MethodGet, path([]byte("never sent")), nil, 404)
	if shown := suite.Page(t, other, "/calls/"+call.ID); strings.Contains(shown, "/attachments/") || !strings.Contains(shown, "Picture, ") {
		t.Error("a colleague should be told of the picture, and not be offered it")
	}
	suite.PageShows(t, super, "/logs/audit", "01 taker1</td><td>Opened a picture or file", "09 super</td><td>Opened a picture or file")
	suite.PageShows(t, super, "/history?text=look", "TEXT")

	data := suite.Page(t, super, "/api/v1/calls/"+call.ID+"/export")
	export, err := zip.NewReader(strings.NewReader(data), int64(len(data)))
	rig.Must(t, err)
	sums, _ := fs.ReadFile(export, "SHA256SUMS")
	transcript, _ := fs.ReadFile(export, "transcript.txt")
	for ending, sent := range map[string][]byte{".jpg": picture, ".dat": page} {
		sum := sha256.Sum256(sent)
		name := fmt.Sprintf("attachment-%x%s", sum[:8], ending)
		if got, _ := fs.ReadFile(export, name); !bytes.Equal(got, sent) || !bytes.Contains(sums, fmt.Appendf(nil, "%x  %s\n", sum, name)) || !bytes.Contains(transcript, []byte(name)) {
			t.Errorf("%s is not whole, summed and named in:\n%s%s", name, sums, transcript)
		}
	}
	if bytes.Contains(transcript, []byte("\n2026-01-01 00:00")) {
		t.Errorf("a texter forged a line of:\n%s", transcript)
	}

	backup := filepath.Join(t.TempDir(), "backup.zip")
	_, err = site.Command("", "backup", backup)
	rig.Must(t, err)
	site.Server.Kill()
	rig.Must(t, os.RemoveAll(site.DataDir))
	_, err = site.Command("", "restore", backup)
	rig.Must(t, err)
	site.Restart()
	served(picture, "image/jpeg", "inline")
}
