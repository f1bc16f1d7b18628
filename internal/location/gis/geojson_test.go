package gis

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

func TestMain(m *testing.M) {
	testkit.SeedProperties()
	os.Exit(m.Run())
}

func featureText(shape, coordinates, properties string) string {
	return fmt.Sprintf(`{"type":"Feature","geometry":{"type":%q,"coordinates":%s},"properties":{%s}}`, shape, coordinates, properties)
}

func collection(features ...string) string {
	return `{"type":"FeatureCollection","features":[` + strings.Join(features, ",") + `]}`
}

func mustRead(t testing.TB, kind Kind, text string) *Layer {
	t.Helper()
	layer, _, err := Read(kind, strings.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	return layer
}

func addressFile(t *testing.T) string {
	t.Helper()
	text, err := os.ReadFile("testdata/addresses.geojson")
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

const shortLine = "[[-72.57,44.26],[-72.56,44.27]]"

func TestABadFileIsRefusedWithItsCause(t *testing.T) {
	road := func(coordinates string) string {
		return collection(featureText("LineString", coordinates, `"NAME":"A"`))
	}
	good := road(shortLine)
	for _, c := range [][2]string{
		{" \n", "empty"},
		{"PK\x03\x04", "ZIP"},
		{"\x00\x00\x27\x0a", "shapefile"},
		{"<kml/>", "KML"},
		{"Roads of the county", "not GeoJSON"},
		{"x,y\n1,2", "not a LineString"},
		{`{"geometryType":"esriGeometryPolyline","features":[]}`, "Esri JSON"},
		{`{"type":"Topology","arcs":[]}`, "TopoJSON"},
		{`{"properties":{"exceededTransferLimit":true},` + good[1:], "only part"},
		{`{"crs":{"properties":{"name":"urn:ogc:def:crs:EPSG::32145"}},` + good[1:], "looks like degrees, though its coordinate system is given as Vermont, code 32145"},
		{`{"crs":{"properties":{"name":"EPSG:4267"}},` + good[1:], "another datum"},
		{road("[[494000,195000],[494100,195100]]"), "projected"},
		{road("[[44.26,-72.57],[44.27,-72.56]]"), "swapped"},
		{road("[[37.7,-122.4],[37.8,-122.5]]"), "swapped"},
		{road(`[["-72.57","44.26"],["-72.56","44.27"]]`), "numbers for coordinates"},
		{road("[[-72.57],[-72.56,null]]"), "no position"},
		{good[:len(good)-2], "cut short"},
		{good[:len(good)-30], "cut short"},
		{good + "]", "not valid JSON"},
		{strings.Replace(good, `"A"`, "\"C\xf4t\xe9\"", 1), "not UTF-8"},
		{strings.Replace(good, `"A"`, "A", 1), "not valid JSON"},
		{collection(), "no features"},
		{collection(featureText("Point", "[-72.57,44.26]", `"HOUSE":1`)), "not a LineString (the first is feature 1). Its fields are: HOUSE"},
	} {
		_, _, err := Read(Roads, strings.NewReader(c[0]))
		if fault, _ := errors.AsType[Fault](err); !strings.Contains(string(fault), c[1]) {
			t.Errorf("%q: got %v, want a fault with %q", c[0], err, c[1])
		}
	}
}

func TestWhatIsLeftOutIsCounted(t *testing.T) {
	layer, notes, err := Read(Addresses, strings.NewReader(addressFile(t)))
	if err != nil || len(layer.Features) != 11 || len(notes) != 2 ||
		!strings.HasPrefix(notes[0], "1 of 13 are drawn but will place no call") ||
		notes[1] != "2 of 13 were left out because they have no position (the first is feature 12)." {
		t.Errorf("got %q, %v", notes, err)
	}
}

func TestEveryWayOfSavingAFileReadsTheSame(t *testing.T) {
	plain := addressFile(t)
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(plain)
	lines := strings.Split(strings.ReplaceAll(plain, ",\n", "\n"), "\n")
	want := mustRead(t, Addresses, plain).Features
	for name, text := range map[string]string{
		"byte-order mark": "\ufeff" + plain, "UTF-16": wide, "CRLF": strings.ReplaceAll(plain, "\n", "\r\n"),
		"a feature on each line": strings.Join(lines[5:len(lines)-3], "\n"),
		"other spellings":        strings.NewReplacer("Add_Number", "ADDNUMBER", "St_Name", "st_name", ": 418", ": 418.0", `"Road"`, `" Road "`).Replace(plain),
	} {
		if got := mustRead(t, Addresses, text).Features; !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %v", name, got)
		}
	}
}

func TestRoadNamesAndRanks(t *testing.T) {
	for properties, want := range map[string]Feature{
		`"St_PreDir":"North","St_Name":"Main","St_PosTyp":"Street","RoadClass":"Secondary"`: {Name: "North Main Street", Rank: mainRoad},
		`"FULLNAME":"US Hwy 2","MTFCC":"S1100"`:                                             {Name: "US Hwy 2", Rank: highway},
		`"name":"Mill St","highway":"residential","St_Name":"<Null>"`:                       {Name: "Mill St", Rank: localRoad},
	} {
		got := mustRead(t, Roads, collection(featureText("MultiLineString", "["+shortLine+"]", properties))).Features[0]
		if got.Name != want.Name || got.Rank != want.Rank {
			t.Errorf("%s: got %q, rank %d", properties, got.Name, got.Rank)
		}
	}
}

func TestTooManyFeaturesAreRefused(t *testing.T) {
	_, _, err := Read(Roads, strings.NewReader(collection(strings.Repeat("{},", MaxFeatures)+"{}")))
	if err == nil || !strings.Contains(err.Error(), "limit of 500000") {
		t.Errorf("got %v", err)
	}
}

func TestALayerFarFromTheOthersIsRefused(t *testing.T) {
	county := new(County).With(Addresses, mustRead(t, Addresses, addressFile(t)))
	lostSign := mustRead(t, Roads, featureText("LineString", strings.ReplaceAll(shortLine, "-", ""), ""))
	if county.Admits(Roads, lostSign) == nil {
		t.Error("roads in Kazakhstan were admitted")
	}
	if err := errors.Join(county.Admits(Addresses, lostSign), county.Admits(Roads, mustRead(t, Roads, featureText("LineString", shortLine, "")))); err != nil {
		t.Error(err)
	}
}

func TestAPackedLayerComesBackWholeOrNotAtAll(t *testing.T) {
	layer := mustRead(t, Addresses, addressFile(t))
	packed, _ := layer.Pack()
	if again, err := Unpack(Addresses, packed); err != nil || !reflect.DeepEqual(again.Features, layer.Features) {
		t.Fatalf("got %v", err)
	}
	packed[len(packed)/2]++
	if _, err := Unpack(Addresses, packed); err == nil {
		t.Error("a damaged layer was read")
	}
}

func TestADamagedFileIsAFaultOrADrawableLayer(t *testing.T) {
	file := []byte(addressFile(t) + collection(featureText("LineString", shortLine, ""), square(0, 0, 100, `"ESN":1,"name":"A"`)))
	rapid.Check(t, func(t *rapid.T) {
		from := rapid.IntRange(0, len(file)).Draw(t, "from")
		to := min(len(file), from+rapid.IntRange(0, 40).Draw(t, "length"))
		patch := rapid.SampledFrom([]string{"", "null", "[]", "{}", "[", "0", `"`, "1e999"}).Draw(t, "patch")
		kind := rapid.SampledFrom(Kinds()).Draw(t, "kind")
		layer, _, err := Read(kind, bytes.NewReader(bytes.Join([][]byte{file[:from], file[to:]}, []byte(patch))))
		if err == nil {
			_, err = new(County).With(kind, layer).View(windowAt(center, 16, 4000))
		}
		if _, fault := errors.AsType[Fault](err); err != nil && !fault {
			t.Fatalf("got %v", err)
		}
	})
}
