package crash

import (
	"net/http"
	"testing"

	"github.com/coder/websocket"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
)

func TestAWindowsEarlierSocketThatComesLateReplacesNothing(t *testing.T) {
	site := suite.Start(t, rig.Options{})
	header := http.Header{"Authorization": {"Bearer " + site.Seat("taker1", 1).Token}}
	open := func(query string) error {
		socket, _, err := websocket.Dial(t.Context(), site.URL+"/console/socket?"+query, &websocket.DialOptions{HTTPHeader: header}) //nolint:bodyclose // the socket has it
		rig.Must(t, err)
		t.Cleanup(func() { _ = socket.CloseNow() })
		socket.SetReadLimit(1 << 20)
		_, _, err = socket.Read(t.Context())
		return err
	}
	rig.Must(t, open("window=a&turn=2"))
	if open("window=a&turn=1") == nil {
		t.Fatal("the earlier try was given the position")
	}
	rig.Must(t, open("window=b&turn=0"))
}
