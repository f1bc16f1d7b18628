package config_test

import (
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/internal/config"
)

func TestFaultsInTheLocationTablesAreNamed(t *testing.T) {
	const cad = "[[cad]]\nlink = 'tcp://127.0.0.1:4010'\n"
	for file, want := range map[string]string{
		"[[cad]]":                              `cad "1": link`,
		cad + cad:                              "cad.link",
		cad + "heartbeat_seconds = 121":        "heartbeat_seconds",
		cad + "[[position]]\nnumber = 100":     "needs 3",
		"[[ali]]\ndigits = 8":                  "8 needs an [npd] table",
		"[rebid]\nevery_seconds = -1":          "rebid.every_seconds",
		"[[trunk_group]]\nali = ['elsewhere']": `no [[ali]] named "elsewhere"`,
		"[[ali_forward]]\nname = 'a'\nlink = 'listen://127.0.0.1:4010'": "must be tcp:// or serial://",
	} {
		if _, err := config.Parse(strings.NewReader(file)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", file, err, want)
		}
	}
}
