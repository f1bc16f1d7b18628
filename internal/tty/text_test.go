package tty

import (
	"bytes"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestFold(t *testing.T) {
	for _, c := range []struct{ text, sendable, lacking string }{
		{"Apt 3, floor 2 q ga", "APT 3, FLOOR 2 Q GA", ""},
		{"#%&*@[]{}##", "$/+.X()()$$", "#%&*@[]{}"},
		{"¿Dónde está? Sen\u0303or", "DONDE ESTA? SENOR", "¿ÓÁÑ"},
		{"it’s\t½ Straße…", "IT'S 1/2 STRASSE...", "’\t½ß…"},
		{"a\r\nb\rc\b\x00火", "A\nB\nC\b", "\x00火"},
	} {
		if sendable, lacking := Fold(c.text); sendable != c.sendable || string(lacking) != c.lacking {
			t.Errorf("Fold(%q) = %q, %q", c.text, sendable, string(lacking))
		}
	}
	for _, text := range append(DefaultMessages(), QueueMessage) {
		if sendable, _ := Fold(text); sendable != text {
			t.Errorf("%q cannot be sent as it is", text)
		}
	}
}

func encodeAll(text string) (codes []byte) {
	var e encoder
	for _, char := range []byte(text) {
		codes = append(codes, e.codes(char)...)
	}
	return codes
}

func decodeAll(codes []byte) (text string) {
	var d decoder
	for _, code := range codes {
		text += d.read(code).text
	}
	return text
}

func TestAnyFoldedTextSurvivesTheCode(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text, _ := Fold(rapid.OneOf(rapid.String(), rapid.StringMatching(`[A1 \n\r-]{0,200}`)).Draw(t, "text"))
		if again, lacking := Fold(text); again != text || len(lacking) > 0 {
			t.Fatalf("%q folds again to %q", text, again)
		}
		if got := decodeAll(encodeAll(text)); got != text {
			t.Fatalf("%q came back as %q", text, got)
		}
	})
}

func TestShiftsAreSentWhenDue(t *testing.T) {
	want := []byte{codeFigures, 0x17, codeSpace, codeFigures, 0x13, codeSpace, codeLetters, 0x03, codeSpace, 0x19}
	if got := encodeAll("1 2 A B"); !bytes.Equal(got, want) {
		t.Errorf("codes % x", got)
	}
	if got := encodeAll(strings.Repeat("E", 73)); got[0] != codeLetters || got[73] != codeLetters || len(got) != 75 {
		t.Errorf("codes % x", got)
	}
}

func TestLineBreaks(t *testing.T) {
	const a, cr, lf = 0x03, codeReturn, 0x02
	if got := decodeAll([]byte{a, cr, a, lf, a, cr, cr, lf, a, lf, cr, a, cr, lf, cr, lf, a, lf, lf}); got != "A\nA\nA\nA\nA\n\nA\n\n" {
		t.Errorf("read %q", got)
	}
}

func TestOtherShift(t *testing.T) {
	for text, want := range map[string]string{"RQI 9-(": "418 OAK", "\n\b é\x00": "\n\b é\x00", "rqi": "418"} {
		if got := OtherShift(text); got != want {
			t.Errorf("OtherShift(%q) = %q", text, got)
		}
	}
}
