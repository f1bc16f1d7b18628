package site

import (
	"bytes"
	"encoding/json"
	"testing"

	"github.com/answerpoint/answerpoint/web/ui"
)

func TestAMessageWithPanelsIsJSON(t *testing.T) {
	for _, parts := range [][]ui.Part{nil, {`"<p>"`}, {`"<p>"`, `"<b>"`}} {
		var text bytes.Buffer
		var got struct {
			Message
			Panels []string
		}
		Message{Now: 7, Version: "v"}.encode(&text, parts)
		if err := json.Unmarshal(text.Bytes(), &got); err != nil || got.Now != 7 || got.Version != "v" || len(got.Panels) != len(parts) {
			t.Errorf("%s: %v", &text, err)
		}
	}
}
