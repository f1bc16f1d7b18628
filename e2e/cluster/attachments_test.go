//go:build linux

package cluster

import (
	"fmt"
	"path/filepath"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/answerpoint/answerpoint/internal/training/sim"
)

func TestAPictureOutlivesItsServer(t *testing.T) {
	c := startAlone(t, rig.Options{Extra: rig.NG911})
	console := openBrowser(t).SignIn(c.URL, "taker1", rig.Password, 1)
	texter := c.Text(sim.TextSpec{From: dana, Paged: true})
	rig.Must(t, texter.Send("image/jpeg", sim.Snapshot()))
	console.Press("F1")
	console.Sees("#recipient", "To (802) 555-0142")
	testkit.Eventually(t, "the standby to copy the picture", func() bool {
		files, _ := filepath.Glob(filepath.Join(c.West.DataDir, "attachments", "*", "2*"))
		return len(files) == 1
	})
	c.East.Kill()
	c.AwaitActive(c.West)
	console.Until("the picture, from the server that is left", fmt.Sprintf(
		`((image) => image.src.startsWith(%q) && image.naturalWidth === 640 || image.complete && %s.click())(%s)`,
		c.West.URL, rig.Select("#picture-key"), rig.Select("#picture img")))
}
