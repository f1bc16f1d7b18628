package console

import (
	"maps"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/answerpoint/answerpoint/internal/settings"
	"github.com/answerpoint/answerpoint/web/ui"
)

func TestTheStandardKeysNeitherClashNorGetInTheWayOfTyping(t *testing.T) {
	taken := map[string]bool{}
	for _, key := range ui.Keys() {
		if taken[key.Chord] || taken[key.Name] {
			t.Errorf("%v is there twice", key)
		}
		taken[key.Chord], taken[key.Name] = true, true
		if chord, err := settings.CleanChord(key.Chord); chord != key.Chord {
			t.Errorf("%v: %q, %v", key, chord, err)
		}
	}
}

func TestAKeyThatCannotWorkIsRefusedWithItsCause(t *testing.T) {
	for chord, cause := range map[string]string{
		"F1": "also the key for “Answer", "ctrl+w": "browser", "F5": "browser", "Ctrl+V": "editing", "H": "typing", "Shift+H": "typing",
		"Ctrl+Alt+H": "types a character", "Esc": "does not always", "?": "does not always", "Meta+H": "not a key", "<b>": "not a key",
	} {
		form := checkKeymap(func(name string) string { return map[string]string{"hold": chord}[name] })
		if len(form.Problems) != 1 || !strings.Contains(form.Problems["hold"], cause) {
			t.Errorf("%s: %v", chord, form.Problems)
		}
	}
}

func TestTwoKeysCanBeSwapped(t *testing.T) {
	form := checkKeymap(func(name string) string {
		return map[string]string{"hold": "f6", "mute": " F2", "answer": "F1", "release": "alt + f9"}[name]
	})
	if want := (settings.Keymap{"hold": "F6", "mute": "F2", "release": "Alt+F9"}); len(form.Problems) > 0 || !maps.Equal(form.Own, want) {
		t.Errorf("got %+v", form)
	}
}

func TestNoAcceptedKeymapHasAClash(t *testing.T) {
	keys := ui.Keys()
	name := rapid.Map(rapid.SampledFrom(keys), func(key ui.Key) string { return key.Name })
	rapid.Check(t, func(t *rapid.T) {
		typed := rapid.MapOfN(name, rapid.StringMatching(`(ctrl\+|Alt\+)?(Shift\+)?(F[1-4]|[jP0])`), 0, 3).Draw(t, "typed")
		form, taken := checkKeymap(func(name string) string { return typed[name] }), map[string]bool{}
		for _, key := range keys {
			if own, changed := form.Own[key.Name]; changed {
				key.Chord = own
			}
			if taken[key.Chord] && len(form.Problems) == 0 {
				t.Fatalf("%s does two things", key.Chord)
			}
			taken[key.Chord] = true
		}
	})
}

func TestMain(m *testing.M) {
	testkit.SeedProperties()
	m.Run()
}
