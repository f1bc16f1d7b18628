package tty

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// terse sends no shift that it thinks needless. It falls back to letters on a space, or does not.
func terse(text string, unshifts bool) (codes []byte) {
	var shift byte
	for _, char := range []byte(text) {
		letter, figure := strings.IndexByte(letters, char), strings.IndexByte(figures, char)
		code, needs := letter, byte(codeLetters)
		if letter < 0 {
			code, needs = figure, codeFigures
		}
		if letter != figure && needs != shift {
			codes, shift = append(codes, needs), needs
		}
		if codes = append(codes, byte(code)); char == ' ' && unshifts {
			shift = codeLetters
		}
	}
	return codes
}

// erased obeys backspaces.
func erased(keys string) string {
	var text []rune
	for _, key := range keys {
		if key == '\b' {
			text = text[:max(0, len(text)-1)]
		} else {
			text = append(text, key)
		}
	}
	return string(text)
}

func shown(codes []byte) (text, kept string) {
	var d decoder
	var all typed
	for _, code := range codes {
		all.add(d.read(code))
	}
	return erased(all.text), erased(all.codes)
}

var addresses = []string{
	"418 OAK ST APT 3 REAR GA", "22 MILL RD GA", "HELP, FIRE AT 9 FERRY LN GA", "418 E 5TH ST GA", "1200 ROUTE 12 NEAR THE TOWER GA", "75 QUARRY RD GA",
	"MY NUMBER IS 802 555 0142 GA", "2 KIDS HURT. PLS HURRY", "7 PINE AVE", "I AM 82 YEARS OLD", "3 GA", "90 MAIN ST\nAPT 2 TOP",
}

func TestBothHabitsOfShiftingAreRead(t *testing.T) {
	for _, text := range addresses {
		for _, unshifts := range []bool{false, true} {
			if got, _ := shown(terse(text, unshifts)); got != text {
				t.Errorf("from a sender that unshifts (%v), %q is read as %q", unshifts, text, got)
			}
		}
	}
}

func TestMinimodemsAddressesAreRead(t *testing.T) {
	for _, text := range addresses[:5] {
		if got := erased(ourReading(minimodemSends(t, text, "tdd"))); got != text {
			t.Errorf("%q is read as %q", text, got)
		}
	}
}

func TestASenderThatStaysInFiguresIsNeverRetyped(t *testing.T) {
	number := rapid.OneOf(
		rapid.StringMatching(`\d{1,10}|\(\d{3}\)|\d{3}-\d{4}|\d/\d|\d\d?:\d\d|\$\d{1,3}|-?\d\d\.\d{1,5},?|\d{1,4}[.,?!]`),
		rapid.SampledFrom([]string{"-", "?", "???", "!!!", "...", "+1", "5'10\"", "OAK", "GA", "3B"}))
	rapid.Check(t, func(t *rapid.T) {
		text := strings.Join(rapid.SliceOfN(number, 1, 6).Draw(t, "words"), " ")
		if got := decodeAll(terse(text, false)); got != text {
			t.Fatalf("%q is read as %q", text, got)
		}
	})
}

func TestWhatIsNotPlainIsOffered(t *testing.T) {
	for _, c := range []struct {
		codes       []byte
		said, other string
	}{
		{terse("APT 3 TOP", true), "APT 3 590", "APT 3 TOP"},
		{terse("418 OAK ST", true), "418 OAK ST", "418 9-( -5"},
		{slices.Concat([]byte{codeFigures}, terse("SAM", true)[1:]), "--.", "SAM"}, // noise made a shift
	} {
		if text, codes := shown(c.codes); text != c.said || OtherReadings(text, codes)[0] != c.other {
			t.Errorf("read %q or %q, want %q or %q", text, OtherReadings(text, codes), c.said, c.other)
		}
	}
}

func TestASenderTakenForOneThatUnshiftsPutsItselfRight(t *testing.T) {
	codes := terse("9 OAK ST, 802 555 0142 GA 5 12", false)
	codes = slices.Delete(codes, 3, 4) // the shift before OAK is lost
	if got, _ := shown(codes); got != "9 OAK ST, 802 555 0142 GA 5 12" {
		t.Errorf("read %q", got)
	}
}

func TestAnyCodesGiveACodeForEachCharacter(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text, codes := shown(rapid.SliceOfN(rapid.ByteMax(31), 0, 200).Draw(t, "codes"))
		for _, other := range OtherReadings(text, codes) {
			if len(codes) != len(text) || len(other) != len(text) {
				t.Fatalf("%q has the codes %q, and the reading %q", text, codes, other)
			}
		}
	})
}
