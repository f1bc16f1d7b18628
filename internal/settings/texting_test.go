package settings

import (
	"reflect"
	"strings"
	"testing"
)

func TestTheWordsForTextersAreChecked(t *testing.T) {
	typed := DefaultTexting()
	typed.Phrases = append(typed.Phrases, Phrase{" ", ""})
	if clean, err := CleanTexting(typed); err != nil || !reflect.DeepEqual(clean, DefaultTexting()) {
		t.Errorf("the defaults and an empty row became %+v, %v", clean, err)
	}
	for words, spoil := range map[string]func(*Texting){
		"Message 1 needs both":  func(x *Texting) { x.Phrases[0] = Phrase{} },
		"Message 10 needs both": func(x *Texting) { x.Phrases[9].Spanish = "\u200b" },
		"at most 200":           func(x *Texting) { x.Phrases[2].English = strings.Repeat("é", 201) },
		"at most 320":           func(x *Texting) { x.FirstReply = strings.Repeat("é", 321) },
		"8 to 32":               func(x *Texting) { x.Phrases = x.Phrases[:7] },
	} {
		typed := DefaultTexting()
		spoil(&typed)
		if _, err := CleanTexting(typed); err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("got %v, want %q", err, words)
		}
	}
}
