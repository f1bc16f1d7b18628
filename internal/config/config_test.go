package config

import (
	"log"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

const example = `name = "Île County"
data_dir = "data"

[npd]
0 = "802"

[[trunk_group]]
name = "911"
kind = "cama-gateway"
peers = ["127.0.0.1", "127.0.1.9/24"]
trunks = "1-3, 7"

[[ali]]
links = ["tcp://127.0.0.1:4001"]

[[position]]
number = 1
`

func TestDefaultsAndRelativePaths(t *testing.T) {
	path := filepath.Join(t.TempDir(), "site.toml")
	if err := os.WriteFile(path, []byte(example), 0o600); err != nil {
		t.Fatal(err)
	}
	cfg, err := Load(path)
	if err != nil {
		t.Fatal(err)
	}
	group := cfg.Rules().Groups[0]
	if cfg.DataDir != filepath.Join(filepath.Dir(path), "data") || group.Transfer != "hookflash" || !reflect.DeepEqual(group.Trunks, []int{1, 2, 3, 7}) ||
		cfg.ALI[0].Digits != 10 || cfg.AreaCodes()[0] != "802" || cfg.Web.Listen != "127.0.0.1:8911" {
		t.Errorf("got %+v", cfg)
	}
}

func TestFilesAsNotepadSavesThem(t *testing.T) {
	want, _ := Parse(strings.NewReader(example))
	windows := strings.ReplaceAll(example, "\n", "\r\n")
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(windows)
	ansi, _ := charmap.Windows1252.NewEncoder().String(windows)
	for name, text := range map[string]string{"CRLF": windows, "BOM": "\ufeff" + windows, "UTF-16": utf16, "ANSI": ansi} {
		if got, err := Parse(strings.NewReader(text)); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, %v", name, got, err)
		}
	}
}

func TestAGuessedCodePageIsNotSilent(t *testing.T) {
	var logged strings.Builder
	log.SetOutput(&logged)
	defer log.SetOutput(os.Stderr)
	if _, err := Parse(strings.NewReader("\nname = \"\xc3\xf3\"")); err != nil || !strings.Contains(logged.String(), "UTF-8 line=2") {
		t.Errorf("logged %q, %v", logged.String(), err)
	}
}

func TestMistakesAreNamed(t *testing.T) {
	for _, c := range []struct{ from, to, want string }{
		{`"Île County"`, `""`, `name: it is empty`},
		{`kind =`, `knid =`, `line 9: unknown key "trunk_group.knid"`},
		{`number = 1`, `number = "one"`, `line 17`},
		{`name = "911"`, `name = "911`, `line 8`},
		{`"cama-gateway"`, `"cama"`, `"cama" is not one of sip, cama-gateway`},
		{`"127.0.0.1",`, `"gateway",`, `"gateway" is not an IP address`},
		{`1-3, 7`, `1-3, 2`, `each trunk once`},
		{`1-3, 7`, `1-99999999`, `between 0 and 9999`},
		{`0 = "802"`, `4 = "802"`, `npd: "4" is not one of`},
		{`0 = "802"`, `0 = "80"`, `not an area code`},
		{`tcp://`, `udp://`, `ali "main": links`},
		{`number = 1`, "number = 1\n[[position]]\nnumber = 1", `used twice`},
		{`[npd]`, "[web]\nlisten = \"0.0.0.0:8911\"\n[npd]", `web.certificate and web.key are needed`},
		{`[npd]`, "[media]\naddress = \"0.0.0.0\"\n[npd]", `media.address`},
		{`[npd]`, "[calls]\nnight_number = \"911\"\n[npd]", `911 rings at this center`},
		{`[npd]`, "#" + strings.Repeat(" ", 1<<20), `larger than 1 MiB`},
	} {
		if _, err := Parse(strings.NewReader(strings.Replace(example, c.from, c.to, 1))); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.40q: got %v, want %q", c.to, err, c.want)
		}
	}
}

func TestSlipsOfTypingNameTheirLineAndCause(t *testing.T) {
	goWords := regexp.MustCompile(`config\.|struct|slice|\bint\b|\bbool\b|\[\]string|map\[|toml:`)
	for text, want := range map[string]string{
		`name = “Fern County”`:             "curly quotes",
		`name = "Fern County”`:             "curly quotes",
		`sip.own_numbers = [‘8025550100’]`: "curly quotes",
		"name\u00a0= \"Fern\"":             "no-break",
		`data_dir = "C:\Users\pat"`:        "backslash",
		`data_dir = "D:\data"`:             "backslash",
		`data_dir = "C:\temp\new"`:         "Windows path",
		`data_dir = 'C:\data'`:             "Windows path",
		`data_dir = "C:/data"`:             "Windows path",
		`web.key = "certs\\web.key"`:       "Windows path",
		"```toml":                          "remove them",
		`name = Fern`:                      "text in quotes",
		`media.address = 127.0.0.1`:        "text in quotes",
		`calls.auto_answer = True`:         "true or false",
		`name = 911`:                       "should be text in quotes",
		`name = ["a"]`:                     "should be text in quotes",
		`name = {a = 1}`:                   "should be text in quotes",
		`name = 2026-01-01`:                "should be text in quotes",
		`npd.0 = 802`:                      "should be text in quotes",
		`sip.own_numbers = [8025550100]`:   "should be text in quotes",
		`sip.own_numbers = "8025550100"`:   "should be a list",
		`calls.offer_seconds = "10"`:       "whole number",
		`calls.offer_seconds = 1.5`:        "whole number",
		`calls.offer_seconds = true`:       "whole number",
		`rebid.first_seconds = "10"`:       "whole number",
		`calls.auto_answer = "yes"`:        "true or false",
		`calls.auto_answer = 1`:            "true or false",
		`web = "on"`:                       "table",
		`position = 4`:                     "list",
		`[[web]]`:                          "write [web]",
		`[name]`:                           "text in quotes",
		`name.first = "a"`:                 "text in quotes",
	} {
		_, err := Parse(strings.NewReader("# Fern County\r\n" + text + "\r\n"))
		if err == nil || !strings.HasPrefix(err.Error(), "line 2: ") || !strings.Contains(err.Error(), want) || goWords.MatchString(err.Error()) {
			t.Errorf("%s: got %v, want line 2 and %q", text, err, want)
		}
	}
}

func TestPunctuationInsideAValueIsKept(t *testing.T) {
	cfg, err := Parse(strings.NewReader("name = \"St. Mary’s “North”\"\r[[trunk_group]]\rname = 'a'\rpeers = ['127.0.0.1']\rtrunks = '1–2'\rpassword = 'a\\b'"))
	if err != nil || cfg.Name != "St. Mary’s “North”" || cfg.TrunkGroups[0].Password != `a\b` || len(cfg.Rules().Groups[0].Trunks) != 2 {
		t.Errorf("got %+v, %v", cfg, err)
	}
}

func TestDialedHasTwoSpellings(t *testing.T) {
	for keys, want := range map[string]string{
		`dialed = ["911"]`: "911", `dialled = ["911"]`: "911", "dialed = [\"911\"]\ndialled = [\"9111\"]": "911 9111",
	} {
		cfg, err := Parse(strings.NewReader(strings.Replace(example, "[[ali]]", keys+"\n[[ali]]", 1)))
		if err != nil {
			t.Fatal(err)
		}
		if got := strings.Join(cfg.TrunkGroups[0].Dialed, " "); got != want {
			t.Errorf("%s gave %q", keys, got)
		}
	}
}
