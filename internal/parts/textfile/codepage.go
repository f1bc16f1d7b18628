package textfile

import (
	"fmt"
	"regexp"
	"strings"

	"golang.org/x/text/encoding/charmap"
)

// CodePage is an encoding that a file cannot announce, so that a person has to.
type CodePage struct {
	Name, Label string
	table       *charmap.Charmap
}

// CodePages lists the code pages that DecodeAs knows.
func CodePages() []CodePage {
	return []CodePage{
		{"windows-1252", "Windows, Western", charmap.Windows1252},
		{"windows-1250", "Windows, Central European", charmap.Windows1250},
		{"windows-1251", "Windows, Cyrillic", charmap.Windows1251},
		{"macintosh", "Macintosh", charmap.Macintosh},
		{"cp437", "MS-DOS, United States", charmap.CodePage437},
		{"cp850", "MS-DOS, Western", charmap.CodePage850},
	}
}

// foreign matches what another code page's letters become in Windows-1252: rare
// signs, runs of accents, and punctuation or capitals inside a word.
var foreign = regexp.MustCompile(`[^\x00-\x7fÀ-ÖØ-öø-ÿœŒ\x{a0}‘’“”«»–—…•·°ºª®©™€¿¡½]|[À-ÿ]{4}|[ÂÃ][^\x00-\x7f]|\p{Ll}[À-Þ]|\pL[‘“”–—…•·¡¿]\p{Ll}`)

// DecodeAs is Decode for a file whose every letter matters. A file that is not
// Unicode is read in the named code page. With no name it is read as
// Windows-1252, with a note that says so, unless that plainly makes nonsense.
func DecodeAs(data []byte, codePage string) (text, note string, err error) {
	var names []string
	var table *charmap.Charmap
	for _, page := range CodePages() {
		names = append(names, page.Name)
		if strings.EqualFold(page.Name, codePage) {
			table = page.table
		}
	}
	if table == nil && codePage != "" {
		return "", "", fmt.Errorf("the encoding must be one of %s", strings.Join(names, ", "))
	}
	text, guessed, err := Decode(data)
	if err != nil || !guessed {
		return text, "", err
	}
	if table != nil {
		text, err = table.NewDecoder().String(string(data))
		return text, "", err
	}
	if at := foreign.FindStringIndex(text); at != nil {
		return "", "", fmt.Errorf("the file does not say what its encoding is, and as Windows-1252 %s. Save it as UTF-8, or choose its encoding: %s",
			quoteLine(text, at[0]), strings.Join(names, ", "))
	}
	accent := strings.IndexFunc(text, func(r rune) bool { return r > '\x7f' })
	return text, "The file was read as Windows-1252, in which " + quoteLine(text, accent) + ". If that is wrong, choose another encoding.", nil
}

func quoteLine(text string, at int) string {
	start := strings.LastIndexAny(text[:at], "\r\n") + 1
	line := text[start:]
	if end := strings.IndexAny(line, "\r\n"); end >= 0 {
		line = line[:end]
	}
	number := 1 + max(strings.Count(text[:start], "\n"), strings.Count(text[:start], "\r"))
	return fmt.Sprintf("line %d reads %.80q", number, line)
}
