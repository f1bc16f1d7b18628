package console

import (
	"fmt"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
)

// desk is a call taker at position 1, in a window of a size that real screens leave.
type desk struct {
	suite.Inspector
	site *rig.Site
	// seat is the same person through the API, to see what the server holds.
	seat  *rig.Seat
	large bool
}

// inEveryWindow runs a test on 1080p at 150 %, on 1366×768 and on 1080p, each less the browser's bars.
func inEveryWindow(t *testing.T, options rig.Options, test func(*testing.T, desk)) {
	t.Parallel()
	for index, size := range [][2]int64{{1280, 593}, {1366, 641}, {1920, 950}} {
		t.Run(fmt.Sprint(size[0], "x", size[1]), func(t *testing.T) {
			site := suite.StartForPages(t, options)
			d := desk{Inspector: suite.NewInspector(t, nil), site: site, seat: site.Seat("taker1", 1), large: size[0] == 1920}
			d.Resize(size[0], size[1])
			d.SignIn(site.URL, "taker1", rig.Password, 1)
			d.Click("#sound-check button", "Done")
			if index%2 == 1 {
				d.Press("Alt+Q")
				d.Click("#menu button", "Light or dark")
				d.Strike("Esc")
			}
			test(t, d)
		})
	}
}

// answer takes the next call with a key, and waits until the console has it and its address.
func (d desk) answer(number string) rig.Call {
	d.T.Helper()
	call := d.seat.Find(number, func(call rig.Call) bool { return call.ALI.Status != "pending" && call.ALI.Status != "" })
	d.Press("F1")
	d.speaksOn(call)
	return call
}

func (d desk) speaksOn(call rig.Call) {
	d.T.Helper()
	d.Until("the console to be on the call", rig.Select(`#cues[data-speaking="`+call.ID+`"]`))
}

// fixedPoints are the top left corners of what must never move.
func (d desk) fixedPoints() (points [][2]float64) {
	for _, selector := range []string{"#ani", "#call .address", "#ali", "#keys"} {
		box := d.Box(selector)
		points = append(points, [2]float64{box[0], box[1]})
	}
	return points
}
