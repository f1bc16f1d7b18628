package postal

import (
	"os"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

func TestMain(m *testing.M) {
	testkit.SeedProperties()
	os.Exit(m.Run())
}

func TestAnAddressIsTakenApartAsPeopleTypeIt(t *testing.T) {
	for text, want := range map[string]string{
		"418 North Oak Street":                          "418|NORTH OAK STREET||||",
		"418 N. Oak St., Apt. #3":                       "418|N OAK ST|APT #3|||",
		"418 N Oak St #3":                               "418|N OAK ST|#3|||",
		"418 N Oak St 3B":                               "418|N OAK ST|#3B|||",
		"418 N Oak St Apt3 Millbrook VT 05601-1234":     "418|N OAK ST|APT 3|MILLBROOK|VT|05601-1234",
		"418 N Oak St Millbrook, Vermont, USA":          "418|N OAK ST||MILLBROOK|VT|",
		"Apt 3, 418 N Oak St, Millbrook":                "418|N OAK ST|APT 3|MILLBROOK||",
		"Unit 3 418 N Oak St":                           "418|N OAK ST|UNIT 3|||",
		"Maple Court, 418 Oak St, Bldg 2, 2nd floor":    "418|OAK ST|MAPLE COURT BLDG 2 2ND FLOOR|||",
		"418 Oak St (blue house)":                       "418|OAK ST|BLUE HOUSE|||",
		"418 Oak St Rear":                               "418|OAK ST|REAR|||",
		"418 Oak St Upper Darby PA":                     "418|OAK ST||UPPER DARBY|PA|",
		"418 Oak St St Albans":                          "418|OAK ST||ST ALBANS||",
		"418 N St Mary’s Rd":                            "418|N ST MARYS RD||||",
		"418 Oak St North Bennington":                   "418|OAK ST||NORTH BENNINGTON||",
		"418 Oak St NE":                                 "418|OAK ST NE||||",
		"418 Oak Ct":                                    "418|OAK CT||||",
		"418 Oak St Hartford CT":                        "418|OAK ST||HARTFORD|CT|",
		"418 Oak St, Port Washington":                   "418|OAK ST||PORT WASHINGTON||",
		"418 Oak St, Key West, FL 33040":                "418|OAK ST||KEY WEST|FL|33040",
		"22½ Mill St":                                   "22 1/2|MILL ST||||",
		"22 a Mill St":                                  "22 A|MILL ST||||",
		"22 A St":                                       "22|A ST||||",
		"41-18 Front St":                                "41-18|FRONT ST||||",
		"N6W23001 Bluemound Rd":                         "N6W23001|BLUEMOUND RD||||",
		"1200 VT-12 Millbrook":                          "1200|VT 12||MILLBROOK||",
		"1200 County Road 12 Lot 4":                     "1200|COUNTY ROAD 12|LOT 4|||",
		"1200 Route #12":                                "1200|ROUTE 12||||",
		"9 Avenue B":                                    "9|AVENUE B||||",
		"12 Pier 4 Rd":                                  "12|PIER 4 RD||||",
		"418, Oak Street":                               "418|OAK STREET||||",
		"Main St & Mill St, Millbrook":                  "|MAIN ST & MILL ST||MILLBROOK||",
		"5th Ave":                                       "|5TH AVE||||",
		"418 Oak St, Millbrook, Orchard County, VT":     "418|OAK ST|ORCHARD COUNTY|MILLBROOK|VT|",
		"418 Calle Peña Suite 200, Española, N.M 87532": "418|CALLE PENA|SUITE 200|ESPANOLA|NM|87532",
	} {
		a := Parse(text)
		if got := strings.Join([]string{a.Number, a.Street, a.Unit, a.Town, a.State, a.ZIP}, "|"); got != want {
			t.Errorf("%q is read as %s, want %s", text, got, want)
		}
	}
}

func TestAStreetHasOneKeyAndNoOtherStreetHasIt(t *testing.T) {
	seen := map[string]string{}
	for _, spellings := range [][]string{
		{"North Orchard Hill Road", "N. ORCHARD HL RD", "n orch hill rd"}, {"Orchard Hills Rd"}, {"East Street", "EAST ST"}, {"E St", "E Street"},
		{"N East St", "North East Street"}, {"N E St"}, {"North Broadway", "N BROADWAY"}, {"Avenue N", "AVE N"}, {"Avenue North"},
		{"Main St N.W.", "MAIN STREET NORTHWEST"}, {"N.E. Main St", "NE MAIN ST"}, {"Main St"}, {"N Main St"}, {"Main St N"},
		{"Fifth Avenue", "5TH AV", "5 AVE"}, {"Twenty-First St", "21st Street"}, {"Park Rd"}, {"Parks Rd"}, {"Oak Trails", "OAK TRL"},
		{"County Road 12", "CO RD 12", "CR-12"}, {"State Route 12", "ST RT 12", "SR 12"}, {"Route 12", "RT 12"}, {"U.S. Highway 2", "US 2"},
		{"Saint Mary's Crossing", "ST MARYS XING"}, {"Mc Adam Ln", "McAdam Lane"}, {"O'Neil Way", "O NEIL WY"}, {"Peña Blvd", "PENA BOULV"},
	} {
		key := StreetKey(spellings[0])
		if other, taken := seen[key]; taken {
			t.Errorf("%q is taken for %q", spellings[0], other)
		}
		seen[key] = spellings[0]
		for _, spelling := range spellings {
			if got := StreetKey(spelling); got != key {
				t.Errorf("%q is %q, and %q is %q", spellings[0], key, spelling, got)
			}
		}
	}
}

func TestAWarningIsDueAtItsOwnAddressAlone(t *testing.T) {
	for _, c := range []struct {
		address, town string
		due, not      []string
	}{
		{"418 N OAK ST", "MILLBROOK", []string{
			"418 North Oak", "418 Oak St N", "418N Oak St", "418 n oak str apt 3 millbrook vt", "418 N Oak Millbrook", "0418 N Oak St, Town of Millbrook",
		}, []string{"418 Oak St", "418 S Oak St", "418 N Oak Ave", "41 N Oak St", "418A N Oak St", "418 N Oak St, Alder", "418 N Oak St Alder", "418 N Oak St Ext", "N Oak St"}},
		{"418 OAK ST", "N BENNINGTON", []string{"418 Oak St N Bennington", "418 Oak St North Bennington VT"}, []string{"418 Oak St, Bennington"}},
		{"418 OAK ST N", "BENNINGTON", []string{"418 Oak St North Bennington"}, []string{"418 Oak St, Bennington"}},
		{"7 BROADWAY", "BARRE CITY", []string{"7 Broadway Barre City VT", "7 Broadway, Barre", "7 Broadway, City of Barre"}, []string{"7 Broadway, Barre Town"}},
		{"1200 VT RTE 12", "", []string{"1200 Route 12", "1200 VT-12, Alder", "1200 State Highway 12"}, []string{"1200 US 12", "1200 Route 14", "1200 12th St"}},
		{"9 ORCHARD HILL RD", "ALDER", []string{"9 Orchard Hill"}, []string{"9 Orchard Rd", "9 Orchard"}},
		{"22 MILL ST APT A", "ALDER", []string{"22A Mill St", "22 Mill St"}, []string{"22B Mill St", "22 1/2 Mill St"}},
		{"Main Street & Mill Street", "ALDER", []string{"mill st and main st", "Main St/Mill St"}, []string{"Main St & Oak St", "Main St"}},
	} {
		call := Of(c.address, c.town)
		for _, typed := range slices.Concat(c.due, c.not) {
			a := Parse(typed)
			if want := slices.Contains(c.due, typed); a.MayBe(call) != want || call.MayBe(a) != want || want && a.Block() != call.Block() {
				t.Errorf("%q (%+v) at %+v: want %v", typed, a, call, want)
			}
		}
	}
}

func TestEverySpellingOfEveryPartIsTheSameAddress(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		pick := func(list ...string) string { return rapid.SampledFrom(list).Draw(t, "part") }
		kind, direction := pick("ALY", "AVE", "BLVD", "CIR", "DR", "LN", "PKWY", "RD", "ST", "TRL", "XING", "HOLW"), pick("N", "SW")
		name, town := pick("Oak", "Saint Anne", "Front", "Court House", "Upper Lake", "Virginia"), pick("Millbrook", "St Albans", "West Dover", "Lake Park")
		comma := func() string { return pick(" ", ", ", " ,") }
		typed := "418 " + pick(directions.spellings[direction]...) + " " + name + " " + pick(streetTypes.spellings[kind]...) +
			pick("", " Apt 3", ", Unit B", " #12", " Ste. 200") + pick("", comma()+town, comma()+town+comma()+pick("VT", "vt 05601"))
		a := Parse(typed)
		if !a.MayBe(Of("418 "+direction+" "+name+" "+kind, town)) || a.MayBe(Of("418 E "+name+" "+kind, town)) || a.MayBe(Of("419 "+direction+" "+name+" "+kind, town)) {
			t.Fatalf("%q is read as %+v", typed, a)
		}
	})
}

func checkAnyText(t rapid.TB, text string) {
	a := Parse(text)
	if a.Line() != "" && len(Words(a.Street)) > 0 && !a.IsCrossing() && !a.MayBe(a) {
		t.Errorf("%q, read as %+v, is not itself", text, a)
	}
	if b := ParseIn(text, text); a.MayBe(b) != b.MayBe(a) {
		t.Errorf("%+v and %+v match one way", a, b)
	}
	_, _, _, _ = Of(text, text).SiteKey(), StreetKey(text), a.LacksType(), a.IsPostBox()
	for _, item := range Sought(text) {
		if len(item) == 0 || slices.Contains(item, "") {
			t.Errorf("%q seeks %q", text, item)
		}
	}
}

func TestAnyTextIsRead(t *testing.T) {
	word := rapid.SampledFrom(strings.Fields("418 22A 1/2 N E St Rd Route # & / - , ( ) Apt FL Rear VT CT 05601 USA US Oak Mc O 5th Ave é NO"))
	rapid.Check(t, func(t *rapid.T) { checkAnyText(t, strings.Join(rapid.SliceOfN(word, 0, 9).Draw(t, "words"), " ")) })
}

func FuzzParse(f *testing.F) {
	f.Add("Apt 3, 418½ N.W. Oak St #3 (rear), Millbrook, VT 05601")
	f.Add("1200 County Road 12 & Twenty-First Ave")
	f.Fuzz(func(t *testing.T, text string) { checkAnyText(t, text) })
}
