package config

import (
	"os"
	"path/filepath"
	"reflect"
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

func TestMistakesAreNamed(t *testing.T) {
	for _, c := range []struct{ from, to, want string }{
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
		{`[npd]`, "[calls]\nnight_number = \"911\"\n[npd]", `911 rings at this centre`},
		{`[npd]`, "#" + strings.Repeat(" ", 1<<20), `larger than 1 MiB`},
	} {
		if _, err := Parse(strings.NewReader(strings.Replace(example, c.from, c.to, 1))); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.40q: got %v, want %q", c.to, err, c.want)
		}
	}
}
