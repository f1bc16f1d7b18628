package suite

import (
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

// RecordingPath is where the API gives a call's recording.
func RecordingPath(call rig.Call) string { return "/api/v1/calls/" + call.ID + "/recording" }

// RecordedTenths counts the tenths of a second in which a tone sounds on the left, and on the right.
func RecordedTenths(wav string, hertz float64) (tenths [2]int) {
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

// AwaitRecorded waits until a call's recording has so many tenths of a second of a tone on one side.
func AwaitRecorded(t *testing.T, seat *rig.Seat, call rig.Call, side int, hertz float64, tenths int) {
	t.Helper()
	for waited := 0; waited < tenths; { // each wait is for progress, so that a long one may outlast Eventually
		testkit.Eventually(t, fmt.Sprint(hertz, " Hz in the recording"), func() bool {
			before := waited
			waited = RecordedTenths(Page(t, seat, RecordingPath(call)), hertz)[side]
			return waited > before
		})
	}
}

// RecordedOnce waits for the daily files to hold one record of each call, and no other.
func RecordedOnce(t *testing.T, site *rig.Site, ended ...rig.Call) {
	t.Helper()
	testkit.Eventually(t, "one record of each call in the daily file", func() bool {
		var text string
		files, _ := filepath.Glob(filepath.Join(site.DataDir, "call-detail", "????-??-??.txt"))
		for _, file := range files {
			data, _ := os.ReadFile(file)
			text += string(data)
		}
		missing := slices.ContainsFunc(ended, func(call rig.Call) bool { return !strings.Contains(text, "END OF CALL "+call.ID) })
		return !missing && strings.Count(text, "CALL DETAIL") == len(ended)
	})
}
