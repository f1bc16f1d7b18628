package crs

import (
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

func TestMain(m *testing.M) {
	testkit.SeedProperties()
	os.Exit(m.Run())
}

// references are made by cs2cs and projinfo: a point, then its system as a code and in three kinds of text.
func references(t *testing.T) (rows [][]string) {
	t.Helper()
	text, err := os.ReadFile("testdata/reference.tsv")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(text)) {
		rows = append(rows, strings.Split(line, "\t"))
	}
	return rows
}

func TestEverySpellingOfASystemAgreesWithPROJ(t *testing.T) {
	for _, row := range references(t) {
		var x, y, wantLon, wantLat float64
		if _, err := fmt.Sscan(row[0], &x, &y, &wantLon, &wantLat); err != nil {
			t.Fatal(err)
		}
		for index, text := range row[1:] {
			system, err := Parse(text)
			lon, lat := system.ToDegrees(x, y)
			meters := 111_195 * math.Hypot((lon-wantLon)*math.Cos(lat*degree), lat-wantLat)
			if err != nil || math.IsNaN(meters) || meters > 0.05 || !system.Covers(lon, lat) {
				t.Errorf("%s, spelling %d: %.2f m off, %v", row[1], index, meters, err)
			}
		}
	}
}

func TestTheWaysOfWritingACode(t *testing.T) {
	for _, text := range []string{"2264", "epsg:2264", " EPSG 2264\n", "urn:ogc:def:crs:EPSG::2264", "urn:ogc:def:crs:EPSG:6.3:2264", "http://www.opengis.net/def/crs/EPSG/0/2264"} {
		if system, err := Parse(text); err != nil || system.Name != "North Carolina (ftUS), code 2264" {
			t.Errorf("%q: got %q, %v", text, system.Name, err)
		}
	}
}

func TestASystemThatWouldMisplaceIsRefused(t *testing.T) {
	ohio := references(t)[0][2]
	for text, want := range map[string]string{
		"EPSG:32022":                            "another datum",
		"Ohio North":                            "not a code",
		ohio[:len(ohio)-9]:                      "damaged",
		`LOCAL_CS["Plant",UNIT["foot",0.3048]]`: "no place on the earth",
		strings.Replace(ohio, "6378137.0,298.257222101", "6378206.4,294.9786982", 1): "another datum",
		strings.Replace(ohio, "Lambert_Conformal_Conic", "Polyconic", 1):             "Polyconic",
		strings.Replace(ohio, "Standard_Parallel_2", "Height", 1):                    "Height",
		ohio[:strings.LastIndex(ohio, ",UNIT")] + "]":                                "feet or meters",
	} {
		if _, err := Parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func TestDamagedTextIsRefusedOrNamesASystem(t *testing.T) {
	rows := references(t)
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.SampledFrom(rapid.SampledFrom(rows).Draw(t, "row")[1:]).Draw(t, "text")
		from := rapid.IntRange(0, len(text)).Draw(t, "from")
		to := min(len(text), from+rapid.IntRange(0, 60).Draw(t, "length"))
		system, err := Parse(text[:from] + rapid.SampledFrom([]string{"", "]", "A[", `"`, "0", "NaN", "-"}).Draw(t, "patch") + text[to:])
		if lon, _ := system.ToDegrees(500_000, 200_000); err == nil && system.Projected() && math.Abs(lon) > 180 {
			t.Fatalf("got longitude %v", lon)
		}
	})
}
