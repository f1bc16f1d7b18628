package mapfile

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/ianaindex"

	"github.com/answerpoint/answerpoint/internal/parts/textfile"
)

// Alphabet decodes a table's values. Only those that are used need to make sense.
type Alphabet struct {
	// CodePage is a person's choice among textfile.CodePages, for text that is not UTF-8.
	CodePage string
	// Guessed is the first value that was taken for Windows-1252 with nothing to say so.
	Guessed string

	declared encoding.Encoding
}

// Text gives a value in UTF-8. Text in a code page is hardly ever valid UTF-8 by chance, while files often mislabel UTF-8.
func (a *Alphabet) Text(value string) (string, error) {
	switch {
	case utf8.ValidString(value):
		return value, nil
	case a.CodePage == "" && a.declared == encoding.Nop:
		// A field's width may cut its last letter in two.
		for cut := 1; cut <= 3 && cut < len(value); cut++ {
			if rest := value[len(value)-cut:]; utf8.ValidString(value[:len(value)-cut]) && !utf8.FullRuneInString(rest) {
				return value[:len(value)-cut], nil
			}
		}
		return "", Faultf("The file says that it is UTF-8, but %.80q is not. Choose its encoding, or export it again.", value)
	case a.CodePage == "" && a.declared != nil:
		return a.declared.NewDecoder().String(value)
	}
	text, note, err := textfile.DecodeAs([]byte(value), a.CodePage)
	if err != nil {
		western, _ := charmap.Windows1252.NewDecoder().String(value) // every byte has a letter
		return "", Faultf("The file does not say what its encoding is, and as Windows-1252 it has %.80q. Choose its encoding, or export it as UTF-8.", western)
	}
	if note != "" && a.Guessed == "" {
		a.Guessed = text
	}
	return text, nil
}

// languageDrivers are the code pages that a dBASE header can name. 0x57 means only "the maker's own Windows".
var languageDrivers = map[byte]string{
	0x01: "437", 0x02: "850", 0x03: "1252", 0x04: "10000", 0x09: "437", 0x0a: "850", 0x0b: "437", 0x0d: "437", 0x0e: "850", 0x0f: "437",
	0x10: "850", 0x11: "437", 0x12: "850", 0x14: "850", 0x15: "437", 0x16: "850", 0x18: "437", 0x19: "437", 0x1a: "850", 0x1b: "437",
	0x1c: "863", 0x1d: "850", 0x24: "860", 0x25: "850", 0x37: "850", 0x58: "1252", 0x59: "1252", 0x64: "852", 0x65: "866", 0x66: "865",
	0x6c: "863", 0xc8: "1250", 0xc9: "1251", 0xca: "1254", 0xcb: "1253", 0xcc: "1257",
}

// encodingNamed reads a .cpg file, such as "UTF-8", "1252", "ANSI 1252" or "88591". It is nil for any that it does not know.
func encodingNamed(name string) encoding.Encoding {
	digits := strings.Map(func(r rune) rune {
		if unicode.IsDigit(r) {
			return r
		}
		return -1
	}, name)
	switch part, iso := strings.CutPrefix(digits, "8859"); {
	case digits == "8", digits == "65001":
		return encoding.Nop
	case digits == "10000", strings.HasPrefix(strings.ToLower(name), "mac"):
		return charmap.Macintosh
	case digits == "88591", digits == "28591": // files that say so hold Windows' quotation marks too
		return charmap.Windows1252
	case iso:
		name = "ISO-8859-" + part
	case len(digits) == 4:
		name = "windows-" + digits
	case len(digits) == 3:
		name = "IBM" + digits
	}
	found, _ := ianaindex.IANA.Encoding(strings.TrimSpace(name))
	return found
}

// cleanName makes a layer's or a field's name fit to show and to choose.
func cleanName(name string) string {
	if !utf8.ValidString(name) {
		name, _ = charmap.Windows1252.NewDecoder().String(name) // every byte has a letter
	}
	return fmt.Sprintf("%.100s", Tidy(name))
}

// Tidy leaves single spaces between words. It takes a control character for a space, since a call taker could not choose a name that held one.
func Tidy(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) || r == '\u200b' || r == '\ufeff' }), " ")
}

// setColumns names the columns, each apart from the others.
func (t *Table) setColumns(names []string) error {
	if len(names) > maxColumns {
		return errTooManyColumns
	}
	t.Columns = nil
	for _, name := range names {
		t.addColumn(name)
	}
	return nil
}

func (t *Table) addColumn(name string) {
	name = cleanName(name)
	for _, known := range t.Columns {
		if known == name {
			name = fmt.Sprintf("%s (column %d)", name, len(t.Columns)+1)
		}
	}
	if name == "" {
		name = fmt.Sprintf("(column %d)", len(t.Columns)+1)
	}
	t.Columns = append(t.Columns, name)
}
