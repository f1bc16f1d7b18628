package gis

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

// fixture is a file that testdata/formats/make.sh made with ogr2ogr, or made one from.
func fixture(t testkit.Failer, name string) string {
	data, err := os.ReadFile(filepath.Join("testdata", "formats", name))
	if err != nil {
		t.Fatalf("%v", err)
	}
	return string(data)
}

func importText(kind Kind, text string, chosen, earlier Choice) (*Reading, error) {
	return Import(context.Background(), kind, io.NewSectionReader(strings.NewReader(text), 0, int64(len(text))), chosen, earlier)
}

func unzipped(t *testing.T, name string) map[string]string {
	t.Helper()
	text, files := fixture(t, name), map[string]string{}
	archive, err := zip.NewReader(strings.NewReader(text), int64(len(text)))
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range archive.File {
		content, _ := file.Open()
		data, _ := io.ReadAll(content)
		files[file.Name] = string(data)
	}
	return files
}

// zipped leaves out a file with no content.
func zipped(sets ...map[string]string) string {
	var packed bytes.Buffer
	archive, files := zip.NewWriter(&packed), map[string]string{}
	for _, set := range sets {
		maps.Copy(files, set)
	}
	for name, text := range files {
		if text != "" {
			file, _ := archive.CreateHeader(&zip.FileHeader{Name: name}) // a buffer cannot fail
			_, _ = io.WriteString(file, text)
		}
	}
	_ = archive.Close()
	return packed.String()
}

func readsAs(t *testing.T, name string, kind Kind, text string, chosen Choice) {
	t.Helper()
	reading, err := importText(kind, text, chosen, Choice{})
	if err != nil {
		t.Errorf("%s: %v", name, err)
		return
	}
	near := func(a, b []Point) bool {
		return slices.EqualFunc(a, b, func(p, q Point) bool { return metersBetween(p, q) < 0.1 })
	}
	if got := reading.Layer.Features; !slices.EqualFunc(got, mustRead(t, kind, fixture(t, string(kind)+".geojson")).Features, func(a, b Feature) bool {
		placed := slices.EqualFunc(a.Parts, b.Parts, near)
		a.Parts, b.Parts = nil, nil
		return placed && reflect.DeepEqual(a, b)
	}) {
		t.Errorf("%s: got %+v", name, got)
	}
}

func TestWhatGDALConvertsReadsAsItsSource(t *testing.T) {
	for kind, count := range map[Kind]int{Addresses: 7, Roads: 1, Fire: 1} {
		paths, _ := filepath.Glob("testdata/formats/" + string(kind) + "-*")
		if len(paths) != count {
			t.Errorf("got %q", paths)
		}
		for _, path := range paths {
			readsAs(t, path, kind, fixture(t, filepath.Base(path)), Choice{})
		}
		readsAs(t, "a zipped GeoPackage", kind, fixture(t, "county.zip"), Choice{})
	}
	readsAs(t, "a GeoPackage", Addresses, unzipped(t, "county.zip")["county.gpkg"], Choice{})
}

func TestACurvedRoadFollowsItsArc(t *testing.T) {
	reading, err := importText(Roads, fixture(t, "county.zip"), Choice{Layer: "Bend"}, Choice{})
	if err != nil {
		t.Fatal(err)
	}
	line := reading.Layer.Features[0].Parts[0]
	if length := lengthOf(line); math.Abs(length-100-100*math.Pi) > 2 || math.Abs(metersBetween(line[0], Point{line[0][0], reading.Layer.Extent.Max[1]})-200) > 1 {
		t.Errorf("got %.1f m, within %v", length, reading.Layer.Extent)
	}
}

func TestEveryWayOfZippingAShapefileReadsTheSame(t *testing.T) {
	files, shouted := unzipped(t, "addresses-state-plane-latin1.zip"), map[string]string{"__MACOSX/._ADDRESSES.SHP": "x", "notes.txt": "x"}
	for name, text := range files {
		shouted[`GIS\`+strings.ToUpper(name)] = text
	}
	readsAs(t, "in a folder, in capitals", Addresses, zipped(shouted), Choice{})
	readsAs(t, "no index", Addresses, zipped(files, map[string]string{"addresses.shx": ""}), Choice{})
	readsAs(t, "no .prj", Addresses, zipped(files, map[string]string{"addresses.prj": ""}), Choice{System: "5646"})
	readsAs(t, "beside roads", Addresses, zipped(files, unzipped(t, "roads-lambert-feet.zip")), Choice{})
	readsAs(t, "a wrong .cpg", Addresses, zipped(files, map[string]string{"addresses.cpg": "UTF-8"}), Choice{Encoding: "windows-1252"})
	readsAs(t, "UTF-8 unannounced", Addresses, zipped(unzipped(t, "addresses-utm-utf8-heights.zip"), map[string]string{"addresses.cpg": ""}), Choice{})
	for _, name := range []string{"1252", "ANSI 1252\r\n", "88591", "ISO-8859-15"} {
		readsAs(t, name, Addresses, zipped(files, map[string]string{"addresses.cpg": name}), Choice{})
	}
	// The second row is marked as deleted, and the third must keep its own point.
	table := files["addresses.dbf"]
	second := int(table[8]) + int(table[9])<<8 + int(table[10]) + int(table[11])<<8
	left := mustRead(t, Addresses, zipped(files, map[string]string{"addresses.dbf": table[:second] + "*" + table[second+1:]})).Features
	if len(left) != 2 || left[1].Number != "22" || metersBetween(left[1].Parts[0][0], Point{-72.6, 44.3}) > 0.1 {
		t.Errorf("with a deleted row: got %+v", left)
	}
}

func TestEveryWayOfSavingCSVReadsTheSame(t *testing.T) {
	plain := fixture(t, "addresses-xy.csv")
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(plain, ",", "\t"))
	western, _ := charmap.Windows1252.NewEncoder().String(plain)
	for name, text := range map[string]string{
		"UTF-16 and tabs": wide, "Windows-1252": western, "carriage returns": strings.ReplaceAll(plain, "\n", "\r"),
		"decimal commas":  "sep=;\n" + strings.NewReplacer(",", ";", ".", ",").Replace(plain),
		"a title":         "Address points,,,\nExported by,GIS\n\n" + plain + ",,,\nTotal,3\n",
		"other negatives": strings.NewReplacer("-72.5801,44.268", "72.5801° W,44.268° N", "-72.574", "(72.574)", "-72.6", "72.6-").Replace(plain),
		"unnamed axes":    strings.Replace(plain, "X,Y", "F1,F2", 1),
		"a stray comma":   plain + "-72.5,44.2,5,,Mill, Old,St,MILLBROOK,217\n",
		"a stray quote":   plain + "-72.5,44.2,,,the 6\" main\n",
	} {
		readsAs(t, name, Addresses, text, Choice{})
	}
	dos, _ := charmap.CodePage850.NewEncoder().String(plain)
	readsAs(t, "MS-DOS", Addresses, dos, Choice{Encoding: "cp850"})
	// cs2cs EPSG:4326 EPSG:32145 gives the point.
	reading, err := importText(Addresses, "Address,Northing,Easting\n9 Mill St,\"195,198.6\",\"494,090.63\"", Choice{System: "EPSG:32145"}, Choice{})
	if err != nil || metersBetween(reading.Layer.Extent.Min, Point{-72.574, 44.257}) > 0.1 {
		t.Errorf("in meters: got %+v, %v", reading.Layer, err)
	}
}

func declaring(size uint64, names ...string) string {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for _, name := range names {
		_, _ = archive.CreateRaw(&zip.FileHeader{Name: name, UncompressedSize64: size}) // a buffer cannot fail
	}
	_ = archive.Close()
	return packed.String()
}

func TestABadArchiveOrTableIsRefusedWithItsCause(t *testing.T) {
	files, table := unzipped(t, "addresses-state-plane-latin1.zip"), fixture(t, "addresses-xy.csv")
	with := func(name, text string) string { return zipped(files, map[string]string{name: text}) }
	dos, _ := charmap.CodePage850.NewEncoder().String(table)
	for _, c := range [][2]string{
		{zipped(map[string]string{"county.gdb/a00000001.gdbtable": "x", "readme.txt": "x"}), "Export Features"},
		{zipped(map[string]string{"xl/workbook.xml": "x"}), "Save it as CSV"},
		{declaring(600<<20, "a.geojson"), "limit of 512 MiB"},
		{declaring(1<<30, "a.dbf", "b.dbf", "c.dbf"), "limit of 2 GiB"},
		{declaring(0, slices.Repeat([]string{"a"}, 2001)...), "limit of 2000 files"},
		{declaring(0, slices.Repeat([]string{strings.Repeat("a", 60_000)}, 40)...), "limit of 2000 files"},
		{with("addresses.dbf", ""), "no addresses.dbf"},
		{with("addresses.prj", ""), "EPSG code"},
		{with("addresses.prj", strings.Replace(files["addresses.prj"], "6378137.0,298.257222101", "6378206.4,294.9786982", 1)), "another datum"},
		{with("addresses.cpg", "UTF-8"), "says that it is UTF-8"},
		{with("addresses.shx", files["addresses.shx"][:116]), "2 shapes but 3 rows"},
		{with("addresses.shp", files["addresses.shp"][:170]), "cut short"},
		{strings.Replace(zipped(files), "Mill", "Hill", 1), "checksum"},
		{zipped(files, map[string]string{"addresses-old.shp": files["addresses.shp"]}), "several layers"},
		{dos, "does not say what its encoding is"},
		{"X,Y,ADDRESS\n-72.57,44.26,\nabout 72,44.26,9 Mill St", "not plain numbers"},
		{strings.Replace(table, "X,Y", "Y,X", 1), "swapped"},
		{strings.Replace(table, "Oak", `"Oak`, 1), "quotation mark"},
		{table + strings.Repeat("x", 2<<20), "limit of 1 MiB"},
	} {
		_, err := importText(Addresses, c[0], Choice{}, Choice{})
		if fault, _ := errors.AsType[Fault](err); !strings.Contains(string(fault), c[1]) {
			t.Errorf("got %v, want a fault with %q", err, c[1])
		}
	}
	if _, err := importText(Addresses, "x;y;address\n494090;195,230;9 Mill St", Choice{System: "EPSG:32145"}, Choice{}); !strings.Contains(fmt.Sprint(err), "thousands") {
		t.Errorf("a comma that may be either: got %v", err)
	}
	if _, err := importText(Addresses, with("addresses.prj", ""), Choice{System: "EPSG:32145"}, Choice{}); !strings.Contains(fmt.Sprint(err), "feet or meters") {
		t.Errorf("feet taken for meters: got %v", err)
	}
}

func TestADamagedFileOfAnyFormatIsAFaultOrALayerAndTakesLittleMemory(t *testing.T) {
	sets := []map[string]string{unzipped(t, "county.zip"), {"a.csv": fixture(t, "addresses-wkt.csv")}}
	for _, name := range []string{"addresses-cp850.zip", "roads-lambert-feet.zip", "fire-web-mercator.zip"} {
		sets = append(sets, unzipped(t, name))
	}
	rapid.Check(t, func(t *rapid.T) {
		files := rapid.SampledFrom(sets).Draw(t, "files")
		name := rapid.SampledFrom(slices.Sorted(maps.Keys(files))).Draw(t, "name")
		data := []byte(files[name])
		for range rapid.IntRange(0, 4).Draw(t, "patches") {
			at := rapid.IntRange(0, len(data)-1).Draw(t, "at")
			if shape := bytes.Index(data[at:], []byte("GP\x00")); shape >= 0 { // most of a GeoPackage is empty
				at = min(len(data), at+shape+rapid.IntRange(0, 120).Draw(t, "into"))
			}
			copy(data[at:], rapid.SampledFrom([]string{"\xff\xff\xff\x7f", "\x7f\xff\xff\xff", "\xff\xff\xff\xff", "\x00\x00\x00\x00", "\x08", "\"", "\n"}).Draw(t, "patch"))
		}
		if rapid.IntRange(0, 3).Draw(t, "cut") == 0 {
			data = data[:rapid.IntRange(0, len(data)).Draw(t, "length")]
		}
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		for _, kind := range []Kind{Addresses, Roads, Fire} {
			reading, err := importText(kind, zipped(files, map[string]string{name: string(data)}), Choice{}, Choice{})
			if err == nil {
				_, err = new(County).With(kind, reading.Layer).View(windowAt(center, 16, 4000))
			}
			if _, fault := errors.AsType[Fault](err); err != nil && !fault {
				t.Fatalf("got %v", err)
			}
		}
		if runtime.ReadMemStats(&after); after.TotalAlloc-before.TotalAlloc > 64<<20 {
			t.Fatalf("took %d bytes", after.TotalAlloc-before.TotalAlloc)
		}
	})
}
