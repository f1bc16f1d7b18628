//go:build linux

package cluster

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"mime/multipart"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/coder/websocket"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

func TestCallsMoveToTheServerThatReachesTheTrunks(t *testing.T) {
	c := start(t)
	seat := c.Seat("taker1", 1)
	talk := converse(c, seat, "1", dana)
	for _, cutOff := range []*rig.Node{c.East, c.West} {
		cutOff.Cut(rig.CallsCable)
		c.Use(c.AwaitActive(c.Other(cutOff)), seat)
		talk.heard(t)
		alarmed(t, seat, "On "+cutOff.Name+": It cannot reach the desk phones or the outbound gateway", true)
		cutOff.Mend()
		c.AwaitWhole()
	}
	if _, page := c.Seat("super", 0).Try(http.MethodGet, "/logs/audit", nil); bytes.Count(page, []byte("Moved the calls to server")) != 2 {
		t.Errorf("the audit trail does not have the two moves:\n%s", page)
	}
	talk.caller.HangUp()
	accountFor(t, c, dana)
}

func TestCallsMoveToTheServerThatTheConsolesReach(t *testing.T) {
	c := start(t)
	header := http.Header{"Authorization": {"Bearer " + c.Seat("taker1", 1).Token}}
	socket, _, err := websocket.Dial(t.Context(), c.URL+"/console/socket", &websocket.DialOptions{HTTPHeader: header}) //nolint:bodyclose // the socket has it
	rig.Must(t, err)
	t.Cleanup(func() { _ = socket.CloseNow() })
	rig.Must(t, socket.Write(t.Context(), websocket.MessageText, []byte(`{"sound_blocked": false}`)))
	// A browser asks each server this without end. Here it gets through to only one.
	testkit.Eventually(t, "west to take the calls", func() bool {
		reply, err := http.Get(c.West.URL + "/cluster/claim?known=false")
		rig.Must(t, err)
		rig.Must(t, reply.Body.Close())
		return c.West.IsActive()
	})
	testkit.Eventually(t, "east to say why", func() bool { return strings.Contains(c.East.Output(), "east cannot reach the consoles") })
}

// roads is a map layer that packs to about eight bytes a point.
func roads(points int) (form *bytes.Buffer, contentType string) {
	form, random := &bytes.Buffer{}, rand.New(rand.NewPCG(9, 11))
	parts := multipart.NewWriter(form)
	file, _ := parts.CreateFormFile("file", "roads.geojson") // a buffer cannot fail
	var features []string
	for road := range points / 50 {
		var line []string
		for range 50 {
			line = append(line, fmt.Sprintf("[%.6f,%.6f]", -72.5+random.Float64()/5, 44.2+random.Float64()/5))
		}
		features = append(features, fmt.Sprintf(`{"type":"Feature","properties":{"NAME":"ROAD %d"},"geometry":{"type":"LineString","coordinates":[%s]}}`, road, strings.Join(line, ",")))
	}
	fmt.Fprintf(file, `{"type":"FeatureCollection","features":[%s]}`, strings.Join(features, ","))
	_ = parts.Close()
	return form, parts.FormDataContentType()
}

func TestDistantMembersTakeInAMapAndThenTakeOver(t *testing.T) {
	c := start(t)
	seat, admin := c.Seat("taker1", 1), c.Seat("admin", 0)
	talk := converse(c, seat, "1", dana)
	c.Witness.Kill()
	c.West.Impair(rig.Impairment{Delay: 40 * time.Millisecond})
	c.Witness.Impair(rig.Impairment{Delay: 40 * time.Millisecond, BitsPerSecond: 4e6})
	// The witness will need several times raft's deadline for what it has missed.
	testkit.Eventually(t, "the upload, which needs a quorum throughout", func() bool {
		form, contentType := roads(250_000)
		request, err := http.NewRequestWithContext(t.Context(), http.MethodPost, c.URL+"/admin/map/layers/roads", form)
		rig.Must(t, err)
		request.Header = http.Header{"Authorization": {"Bearer " + admin.Token}, "Content-Type": {contentType}}
		reply, err := http.DefaultClient.Do(request)
		return err == nil && reply.Body.Close() == nil && reply.StatusCode == http.StatusOK
	})
	c.Witness.Start()
	testkit.Eventually(t, "the witness to catch up", func() bool {
		return strings.Contains(strings.Join(strings.Fields(c.East.Must("cluster", "status")), " "), "witness witness 0 ")
	})

	active := c.AwaitWhole()
	active.Kill()
	c.Use(c.AwaitActive(c.Other(active)), seat, admin)
	talk.heard(t)
	if _, page := admin.Try(http.MethodGet, "/admin/map", nil); !bytes.Contains(page, []byte("roads.geojson")) {
		t.Errorf("the map did not come along:\n%s", page)
	}
}
