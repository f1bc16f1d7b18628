//go:build linux

package cluster

import (
	"crypto/sha256"
	"fmt"
	"path/filepath"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/answerpoint/answerpoint/internal/training/sim"
)

func TestAPictureOutlivesItsServer(t *testing.T) {
	suite.APILane.Join(t)
	c := startAlone(t, rig.Options{Extra: rig.NG911})
	seat, picture := c.Seat("taker1", 1), sim.Snapshot()
	rig.Must(t, c.Text(sim.TextSpec{From: dana, Paged: true}).Send("image/jpeg", picture))
	call := seat.Answer(dana)
	testkit.Eventually(t, "the standby to copy the picture", func() bool {
		files, _ := filepath.Glob(filepath.Join(c.West.DataDir, "attachments", "*", call.ID+".*"))
		return len(files) == 1
	})
	c.East.Kill()
	c.Use(c.AwaitActive(c.West), seat)
	if suite.Page(t, seat, fmt.Sprintf("/api/v1/calls/%s/attachments/%x", call.ID, sha256.Sum256(picture))) != string(picture) {
		t.Error("the standby's picture differs")
	}
}
