package textfile

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const sample = "Name\r\nClínica Peña\r\n"

func encoded(t *testing.T, as encoding.Encoding, text string) []byte {
	t.Helper()
	data, err := as.NewEncoder().Bytes([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestUnicodeIsReadWhateverCodePageIsChosen(t *testing.T) {
	for _, as := range []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	} {
		if text, note, err := DecodeAs(encoded(t, as, sample), "cp850"); text != sample || note != "" || err != nil {
			t.Errorf("%v: %q, %q, %v", as, text, note, err)
		}
	}
}

func TestACodePageIsNeverGuessedSilently(t *testing.T) {
	text, note, err := DecodeAs(encoded(t, charmap.Windows1252, sample), "")
	if text != sample || !strings.Contains(note, `line 2 reads "Clínica Peña"`) || err != nil {
		t.Errorf("Windows-1252: %q, %q, %v", text, note, err)
	}
	for name, want := range map[string]string{"macintosh": sample, "cp850": sample, "cp437": "Name\nCafé", "windows-1251": "Name\nБольница", "windows-1250": "Name\nŁódź"} {
		for _, page := range CodePages() {
			if page.Name != name {
				continue
			}
			data := encoded(t, page.table, want)
			if _, _, err := DecodeAs(data, ""); err == nil || !strings.Contains(err.Error(), "line 2") {
				t.Errorf("%s, not chosen: %v", name, err)
			}
			if text, _, err := DecodeAs(data, name); text != want || err != nil {
				t.Errorf("%s, chosen: %q, %v", name, text, err)
			}
		}
	}
}

func TestWhatCannotBeDecodedIsRefused(t *testing.T) {
	for _, c := range [][2]string{{"Café, then Caf\xe9", ""}, {"\x89PNG\x00\x00", ""}, {"plain", "ebcdic"}} {
		if text, _, err := DecodeAs([]byte(c[0]), c[1]); err == nil {
			t.Errorf("%q was read as %q", c, text)
		}
	}
}
