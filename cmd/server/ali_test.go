package main

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/answerpoint/answerpoint/internal/calls"
)

const savedRecord = "\r(802) 555-0142 BUSN 03/14 09:26\rCAFÉ FERN\r        27       P#802-555-0142\rW  CÔTE RD\r\r" +
	"KITCHEN               007 00431\rVT FERNHOLLOW\r\r\rPSAP=FERNHOLLOW\rPD\rFD\rEMS"

func parseSavedALI(t *testing.T, content string, flags ...string) (record calls.ALI, err error) {
	file := filepath.Join(t.TempDir(), "record")
	if err := os.WriteFile(file, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	var out bytes.Buffer
	if err := run(t.Context(), append([]string{"ali", "parse", file}, flags...), strings.NewReader(""), &out); err != nil {
		return record, err
	}
	err = json.Unmarshal(out.Bytes(), &record)
	return record, err
}

func TestALIParseTakesARecordHoweverItWasSaved(t *testing.T) {
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(savedRecord)
	for name, content := range map[string]string{
		"bare":               savedRecord,
		"header":             "203" + savedRecord,
		"frame":              "\x06\x02203" + savedRecord + "\x03",
		"trailing spaces":    strings.ReplaceAll("\x022103"+savedRecord, "\r", " \r") + "\x03",
		"CAD port":           "\x022103" + savedRecord + "\x03\x02",
		"Latin-1":            strings.NewReplacer("É", "\xc9", "Ô", "\xd4").Replace(savedRecord),
		"UTF-8 with a mark":  "\ufeff" + strings.ReplaceAll(savedRecord, "\r", "\r\n"),
		"no-break spaces":    strings.ReplaceAll(savedRecord, " ", "\u00a0"),
		"UTF-16":             utf16,
		"pasted, no line 0":  strings.ReplaceAll(savedRecord[1:], "\r", "\n") + "\n",
		"blank lines before": "\n\n203" + savedRecord,
	} {
		got, err := parseSavedALI(t, content, "--format", "30W")
		if err != nil || got.Address() != "27 W CÔTE RD" || got.Name != "CAFÉ FERN" || got.EMS != "EMS" {
			t.Errorf("%s: got %+v, %v", name, got, err)
		}
	}
	if got, _ := parseSavedALI(t, "\x02903802-555-0142 No Record Found\x03"); got.Status != calls.ALINotFound {
		t.Errorf("got %+v, want not found", got)
	}
}

func TestALIParseNamesWhatIsWrong(t *testing.T) {
	frame := "\x02203" + savedRecord + "\x03"
	for want, content := range map[string]string{
		"holds no record":      "",
		"cut short":            frame[:90],
		"more than one record": frame + frame,
		"broadcast":            "\x02300WORK AT 2 AM\x03",
		"too long":             strings.Repeat("x", 1<<20),
	} {
		if _, err := parseSavedALI(t, content); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q in it", err, want)
		}
	}
	if _, err := parseSavedALI(t, frame, "--format", "99Z"); err == nil || !strings.Contains(err.Error(), "built-in ones are 30W and XY") {
		t.Errorf("got %v for an unknown format", err)
	}
}
