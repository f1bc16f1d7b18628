package views

import (
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/a-h/templ"
	"pgregory.net/rapid"

	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/answerpoint/answerpoint/web/ui"
)

var rowPattern = regexp.MustCompile(`<(i|p) id="(\w+)">\w*</[ip]>`)

// apply does to a list's rows what panels.js does.
func apply(t *rapid.T, shown []string, part ui.Part) []string {
	var html string
	if err := json.Unmarshal([]byte(part), &html); err != nil {
		t.Fatal(err)
	}
	var outlined []string
	for _, match := range rowPattern.FindAllStringSubmatch(html, -1) {
		index := slices.IndexFunc(shown, func(row string) bool { return strings.Contains(row, `"`+match[2]+`"`) })
		switch {
		case !strings.Contains(html, "data-rows"):
			shown[index] = match[0]
			return shown
		case match[1] == "i":
			outlined = append(outlined, shown[index])
		default:
			outlined = append(outlined, match[0])
		}
	}
	return outlined
}

func TestABrowserEndsUpWithEveryRowThoughOnlyChangedOnesAreDrawn(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var before *list
		shown := []string{`<p id="a">stale</p>`}
		for range 10 {
			now, drawn, changed := &list{id: "list"}, 0, 0
			var want []string
			for _, id := range rapid.SliceOfDistinct(rapid.SampledFrom([]string{"a", "b", "c"}), rapid.ID).Draw(t, "rows") {
				html := fmt.Sprintf(`<p id="%s">%d</p>`, id, rapid.IntRange(0, 1).Draw(t, "text"))
				now.rows = append(now.rows, row{id, html, func() templ.Component { drawn++; return templ.Raw(html) }})
				if want = append(want, html); !slices.Contains(shown, html) {
					changed++
				}
			}
			for _, part := range now.changesFrom(before) {
				shown = apply(t, shown, part)
			}
			if before = now; !slices.Equal(shown, want) || drawn != changed {
				t.Fatalf("shown %v, want %v; %d rows drawn for %d changed", shown, want, drawn, changed)
			}
		}
	})
}

func TestMain(m *testing.M) {
	testkit.SeedProperties()
	m.Run()
}
