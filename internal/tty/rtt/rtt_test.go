package rtt

import (
	"slices"
	"strings"
	"testing"
	"time"
	"unicode"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

func TestMain(m *testing.M) {
	testkit.SeedProperties()
	m.Run()
}

func redundant() Format { return Format{T140: 98, Red: 100} }

func at(intervals int) time.Time { return time.Unix(1, 0).Add(time.Duration(intervals) * Interval) }

func plain(sequence uint16, text string) Packet {
	return Packet{PayloadType: 98, Sequence: sequence, Payload: []byte(text)}
}

// typed writes one piece in each interval and returns every packet until the encoder is idle.
func typed(t rapid.TB, format Format, first uint16, pieces ...string) []Packet {
	var encoder Encoder
	var packets []Packet
	for i := 0; ; i++ {
		if i < len(pieces) {
			if err := encoder.Write(pieces[i]); err != nil {
				t.Fatal(err)
			}
		}
		if packet, ok := encoder.Next(format, at(i)); ok {
			packet.Sequence = first + uint16(len(packets))
			packets = append(packets, packet)
		} else if i >= len(pieces) {
			return packets
		}
	}
}

func decoded(packets ...Packet) string {
	var decoder Decoder
	text := ""
	for i, packet := range packets {
		text += decoder.Put(redundant(), packet, at(i))
	}
	return text + decoder.Drain()
}

func TestWireFormat(t *testing.T) {
	// 0xE2 is "more" and type 98; 300 ms and 600 ms, shifted past the length, are 04B0 and 0960.
	want := []string{
		"\xE2\x00\x00\x00\xE2\x00\x00\x00\x62\uFEFFa",
		"\xE2\x04\xB0\x00\xE2\x04\xB0\x04\x62\uFEFFa\u2028",
		"\xE2\x09\x60\x04\xE2\x04\xB0\x03\x62\uFEFFa\u2028",
		"\xE2\x09\x60\x03\xE2\x04\xB0\x00\x62\u2028",
	}
	packets := typed(t, redundant(), 0, "a", "\r\n")
	if len(packets) != len(want) {
		t.Fatalf("%d packets", len(packets))
	}
	for i, p := range packets {
		if string(p.Payload) != want[i] || p.PayloadType != 100 || p.Marker != (i == 0) || p.Timestamp != uint32(300*i) {
			t.Errorf("packet %d: %+v", i, p)
		}
	}
}

func TestDecoding(t *testing.T) {
	other := plain(9000, "b")
	other.SSRC = 2
	for name, c := range map[string]struct {
		packets []Packet
		want    string
	}{
		"keep-alive":           {[]Packet{plain(1, "\uFEFF"), plain(2, "a\uFEFFb")}, "ab"},
		"new lines":            {[]Packet{plain(1, "a\u2028b\r"), plain(2, "\nc\nd\u2029")}, "a\nb\nc\nd\n"},
		"controls":             {[]Packet{plain(1, "a\b\a\x00\u202Eb\tc")}, "a\bb c"},
		"escapes":              {[]Packet{plain(1, "a\x1B[1;3"), plain(2, "1mb\u009B0mc\x1Bad\u0098x\u009Ce")}, "abcde"},
		"endless string":       {[]Packet{plain(1, "\u0098"+strings.Repeat("x", longestControl)+"help")}, "help"},
		"split character":      {[]Packet{plain(1, "se\xC3"), plain(2, "\xB1or")}, "señor"},
		"not UTF-8":            {[]Packet{plain(1, "a\xFFb")}, "a\uFFFDb"},
		"reordered and twice":  {[]Packet{plain(65535, "a"), plain(1, "c"), plain(0, "b"), plain(0, "b")}, "abc"},
		"lost":                 {[]Packet{plain(1, "4"), plain(4, "8")}, "4\uFFFD8"},
		"lost within escape":   {[]Packet{plain(1, "\x1B["), plain(3, "418")}, "\uFFFD418"},
		"first overtaken":      {[]Packet{plain(2, "18"), plain(1, "4")}, "18\uFFFD"},
		"new source":           {[]Packet{plain(1, "a"), other}, "a\uFFFDb"},
		"new numbering":        {[]Packet{plain(1, "a"), plain(9000, "b"), plain(9001, "c")}, "a\uFFFDbc"},
		"malformed redundancy": {[]Packet{plain(1, "a"), {PayloadType: 100, Sequence: 2, Payload: []byte("\xE2\x00\x00\x09\x62x")}, plain(3, "c")}, "a\uFFFDc"},
	} {
		if got := decoded(c.packets...); got != c.want {
			t.Errorf("%s: %q, want %q", name, got, c.want)
		}
	}
}

func TestTextWaitsOneSecondForAMissingPacket(t *testing.T) {
	var decoder Decoder
	text := decoder.Put(redundant(), plain(1, "a"), at(0)) + decoder.Put(redundant(), plain(3, "c"), at(0))
	deadline, waiting := decoder.Deadline()
	if text += decoder.Flush(at(3)); text != "a" || !waiting || deadline.Sub(at(0)) != time.Second {
		t.Fatalf("%q, waiting %v until %v", text, waiting, deadline)
	}
	if text = decoder.Flush(deadline); text != "\uFFFDc" {
		t.Errorf("then %q", text)
	}
}

func TestTwoLostPacketsInARowLoseNothing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		pieces := rapid.SliceOf(rapid.StringOfN(rapid.RuneFrom([]rune("ab 9ñ火🚒\n\b")), 0, 90, -1)).Draw(t, "typed")
		var arrived []Packet
		lost := 0
		for _, packet := range typed(t, redundant(), rapid.Uint16().Draw(t, "first"), pieces...) {
			copies := rapid.IntRange(lost/generations, 2).Draw(t, "copies")
			if lost++; copies > 0 {
				lost = 0
			}
			arrived = append(arrived, slices.Repeat([]Packet{packet}, copies)...)
		}
		if got, want := decoded(arrived...), strings.Join(pieces, ""); got != want {
			t.Fatalf("%q, want %q", got, want)
		}
	})
}

func TestANewDecoderRepeatsNothingThatTheLastOneGave(t *testing.T) {
	pieces := []string{"4", "18 ", "oak\n", "st"}
	packets := typed(t, redundant(), 7, pieces...)
	for heard := 1; heard <= len(pieces); heard++ {
		for missed := range min(3, len(packets)-heard) {
			text := decoded(packets[:heard]...)
			var next Decoder
			next.Follow(text + string(Lost))
			for i, packet := range packets[heard+missed:] {
				text += next.Put(redundant(), packet, at(i))
			}
			if got := strings.ReplaceAll(text+next.Drain(), string(Lost), ""); got != "418 oak\nst" {
				t.Errorf("after %d packets heard and %d missed: %q", heard, missed, got)
			}
		}
	}
}

func TestLongerLossIsMarked(t *testing.T) {
	packets := typed(t, redundant(), 0, "1", "2", "3", "4", "5")
	if got := decoded(slices.Delete(packets, 1, 4)...); got != "1\uFFFD345" {
		t.Errorf("redundant: %q", got)
	}
	packets = typed(t, Format{T140: 98}, 0, "1", "2")
	if got := decoded(slices.Delete(packets, 1, 2)...); got != "1\uFFFD" {
		t.Errorf("plain: %q", got)
	}
}

func TestSendingKeepsToThirtyCharactersASecond(t *testing.T) {
	packets := typed(t, Format{T140: 98}, 0, strings.Repeat("x", 2000))
	for i := range packets {
		if n := len(decoded(packets[i:min(i+34, len(packets))]...)); n > 300 {
			t.Fatalf("%d characters in the 10 s from packet %d", n, i)
		}
	}
	if n := len(decoded(packets...)); n != 2000 {
		t.Errorf("%d characters in all", n)
	}
	if new(Encoder).Write(strings.Repeat("x", maxWaiting+1)) == nil {
		t.Error("text past the limit was taken")
	}
}

func FuzzDecoder(f *testing.F) {
	f.Add([]byte("\xE2\x04\xB0\x01\x62ab"), []byte("\x1B[1m\xC3"), uint16(3))
	f.Fuzz(func(t *testing.T, red, t140 []byte, step uint16) {
		text := decoded(Packet{PayloadType: 100, Payload: red}, plain(step, string(t140)),
			Packet{PayloadType: 100, Sequence: 2 * step, Payload: red})
		unsafe := func(r rune) bool { return unicode.IsControl(r) && r != '\n' && r != '\b' || r == byteOrderMark }
		if !utf8.ValidString(text) || strings.ContainsFunc(text, unsafe) {
			t.Fatalf("%q is not safe to show", text)
		}
	})
}
