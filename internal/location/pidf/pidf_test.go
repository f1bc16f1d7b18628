package pidf

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

func TestMain(m *testing.M) {
	testkit.SeedProperties()
	os.Exit(m.Run())
}

const (
	flat   = `srsName="urn:ogc:def:crs:EPSG::4326"`
	solid  = `srsName="urn:ogc:def:crs:EPSG::4979"`
	meter  = `uom="urn:ogc:def:uom:EPSG::9001"`
	degree = `uom="urn:ogc:def:uom:EPSG::9102"`

	circle = `<gs:Circle ` + flat + `><gml:pos>44.260110 -72.575386</gml:pos><gs:radius ` + meter + `> 35 </gs:radius></gs:Circle>`
	house  = `<ca:civicAddress><ca:country>US</ca:country><ca:A1>VT</ca:A1><ca:A3>Fernhollow</ca:A3><ca:PRD>W</ca:PRD>
		<ca:RD>Côte</ca:RD><ca:STS>Road</ca:STS><ca:HNO>27</ca:HNO><ca:HNS>B</ca:HNS><ca:FLR>2</ca:FLR>
		<ca:UNIT>Apartment 5</ca:UNIT><ca:PC>05600</ca:PC></ca:civicAddress>`
	houseAddress = "27 B W Côte Road"

	provider = `<EmergencyCallData.ProviderInfo><DataProviderReference>p@example.org</DataProviderReference>
		<DataProviderString>Fern Telephone</DataProviderString><ContactURI>tel:+18025550150</ContactURI></EmergencyCallData.ProviderInfo>`
	comment = `<c:EmergencyCallData.Comment xmlns:c="urn:ietf:params:xml:ns:EmergencyCallData:Comment">
		<c:DataProviderReference> p@example.org </c:DataProviderReference>
		<c:Comment>Gate code &lt;b&gt;12&#x202e;34</c:Comment></c:EmergencyCallData.Comment>`
	subscriber = `<EmergencyCallData.SubscriberInfo privacyRequested="true"><SubscriberData><vcard><fn><text>June Okafor</text></fn>
		<adr><street>4 Billing Way</street><locality>Elsewhere</locality></adr>
		<tel><parameters><type><text>cell</text></type></parameters><uri>tel:+18025550142</uri></tel></vcard></SubscriberData>
		</EmergencyCallData.SubscriberInfo>`
	service = `<EmergencyCallData.ServiceInfo><ServiceType>POTS</ServiceType><ServiceType>novel</ServiceType></EmergencyCallData.ServiceInfo>`
	device  = `<EmergencyCallData.DeviceInfo><DeviceMfgr>Acme</DeviceMfgr><DeviceModelNr>7</DeviceModelNr></EmergencyCallData.DeviceInfo>`
)

func holder(kind, info, rest string) string {
	return fmt.Sprintf("<%s><gp:geopriv><gp:location-info>%s</gp:location-info>%s</gp:geopriv></%[1]s>", kind, info, rest)
}

func presence(holders ...string) string {
	return `<?xml version="1.0" encoding="UTF-16"?><presence xmlns="urn:ietf:params:xml:ns:pidf"
		xmlns:gp="urn:ietf:params:xml:ns:pidf:geopriv10" xmlns:dm="urn:ietf:params:xml:ns:pidf:data-model"
		xmlns:ca="urn:ietf:params:xml:ns:pidf:geopriv10:civicAddr" xmlns:gml="http://www.opengis.net/gml"
		xmlns:gs="http://www.opengis.net/pidflo/1.0">` + strings.Join(holders, "") + "</presence>"
}

func located(info string) string { return presence(holder("dm:device", info, "")) }

func locationPart(id, body string) Part {
	return Part{ContentType: "Application/PIDF+xml; charset=utf-8", ContentID: id, Body: []byte(body)}
}

func dataPart(kind, body string) Part {
	return Part{ContentType: "application/EmergencyCallData." + kind + "+xml", Body: []byte(body)}
}

func read(body string) Result { return Read([]Part{locationPart("", body)}, nil) }

func rows(r Result) (lines []string) {
	for _, row := range r.Rows {
		lines = append(lines, row.Label+": "+row.Value+" ["+row.Source+"]")
	}
	return lines
}

func wantFault(t *testing.T, r Result, words string) {
	t.Helper()
	if len(r.Faults) != 1 || !strings.Contains(r.Faults[0], words) {
		t.Errorf("got faults %q, want one with %q", r.Faults, words)
	}
}

func TestNothingSent(t *testing.T) {
	if r := Read([]Part{{ContentType: "application/sdp", Body: []byte("v=0")}}, []string{""}); !r.IsZero() {
		t.Fatalf("got %+v", r)
	}
}

func TestCivicAddressAndCircle(t *testing.T) {
	body := presence(holder("tuple", house+circle+"<confidence>90</confidence>", "<gp:method>GPS</gp:method>"))
	utf16, _ := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(body)
	for _, encoded := range []string{body, "\ufeff" + body, "\r\n" + body, utf16, strings.ReplaceAll(body, "ô", "\xf4")} {
		r := read(encoded)
		location, _ := json.Marshal(r.Location)
		got := []string{r.Address(), r.Place(), string(location)}
		want := []string{houseAddress, "Floor 2, Apartment 5, Fernhollow, VT 05600",
			`{"lat":44.26011,"lon":-72.575386,"source":"pidf","shape":"circle","uncertainty_m":35,"confidence":90,"method":"GPS"}`}
		if !slices.Equal(got, want) || r.Faults != nil {
			t.Errorf("got %q, %q", got, r.Faults)
		}
	}
}

func ring(positions string) string {
	return "<gml:exterior><gml:LinearRing>" + positions + "</gml:LinearRing></gml:exterior>"
}

func arcBand(start, opening string) string {
	return `<gs:ArcBand><gml:pos>44 -72</gml:pos><gs:innerRadius>1000</gs:innerRadius><gs:outerRadius>1224</gs:outerRadius>
		<gs:startAngle ` + degree + `>` + start + `</gs:startAngle><gs:openingAngle>` + opening + `</gs:openingAngle></gs:ArcBand>`
}

// A hundredth of a degree is 1,112 m of latitude and, at 44° north, 800 m of longitude.
func TestShapes(t *testing.T) {
	for shape, want := range map[string]string{
		`<gml:Point ` + solid + `><gml:pos>44 -72 161.5</gml:pos></gml:Point>`:                      "point 44.0000 -72.0000 ±- up 161.5 ±-",
		`<gs:Sphere ` + solid + `><gml:pos>44 -72 90</gml:pos><gs:radius>8</gs:radius></gs:Sphere>`: "circle 44.0000 -72.0000 ±8 up 90 ±8",
		`<gs:Ellipsoid ` + solid + `><gml:pos>44 -72 90</gml:pos><gs:semiMajorAxis>70</gs:semiMajorAxis><gs:semiMinorAxis>20</gs:semiMinorAxis>
			<gs:verticalAxis>3</gs:verticalAxis><gs:orientation>0</gs:orientation></gs:Ellipsoid>`: "ellipse 44.0000 -72.0000 ±70 up 90 ±3",
		`<gml:Polygon>` + ring("<gml:posList>43.99 -72.01 43.99 -71.99 44.01 -71.99 44.01 -72.01 43.99 -72.01</gml:posList>") + `</gml:Polygon>`: "polygon 44.0000 -72.0000 ±1370 up - ±-",
		`<gml:Polygon>` + ring("<pos>44 179.99</pos><pos>44 -179.98</pos><pos>44.03 -179.98</pos>") + `</gml:Polygon>`:                           "polygon 44.0100 -179.9900 ±2364 up - ±-",
		`<gs:Prism ` + solid + `><gs:base><gml:Polygon>` + ring("<gml:posList>43.99 -72.01 30 43.99 -71.99 30 44.01 -71.99 30 44.01 -72.01 30</gml:posList>") +
			`</gml:Polygon></gs:base><gs:height>4</gs:height></gs:Prism>`: "polygon 44.0000 -72.0000 ±1370 up 32 ±2",
		arcBand("330", "60"): "arc_band 44.0100 -72.0000 ±615 up - ±-",
		arcBand("0", "360"):  "arc_band 44.0000 -72.0000 ±1225 up - ±-",
	} {
		r := read(located(shape))
		if r.Location == nil || r.Faults != nil {
			t.Fatalf("%s: %q", want, r.Faults)
		}
		l := r.Location
		got := fmt.Sprintf("%s %.4f %.4f ±%s up %s ±%s", l.Shape, l.Lat, l.Lon, shown(l.UncertaintyM), shown(l.AltitudeM), shown(l.AltitudeUncertaintyM))
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func shown(figure *float64) string {
	if figure == nil {
		return "-"
	}
	return fmt.Sprint(*figure)
}

func TestEllipseIsTurnedClockwiseFromNorth(t *testing.T) {
	outline := read(located(`<gs:Ellipse><gml:pos>44 -72</gml:pos><gs:semiMajorAxis>800</gs:semiMajorAxis>
		<gs:semiMinorAxis>111.2</gs:semiMinorAxis><gs:orientation uom="urn:ogc:def:uom:EPSG::9101">1.5708</gs:orientation></gs:Ellipse>`)).Location.Outline
	if got := fmt.Sprintf("%.4f %.4f", outline[0], outline[len(outline)/4]); got != "[44.0000 -71.9900] [43.9990 -72.0000]" {
		t.Fatalf("the ends of its axes are %s", got)
	}
}

func TestUnusablePositionLeavesTheAddress(t *testing.T) {
	for _, shape := range []string{
		"<Point><pos>0 0</pos></Point>", "<Point><pos>NaN -72</pos></Point>", "<Point><pos>-122.4 37.7</pos></Point>",
		"<Point><pos>44,26 -72,57</pos></Point>", "<Point/>", `<Point srsName="urn:ogc:def:crs:OGC:1.3:CRS84"><pos>-72 44</pos></Point>`,
		arcBand("0", ""), "<Polygon>" + ring("<posList>44 -72 45 -72 44 -72</posList>") + "</Polygon>",
		"<Polygon " + flat + ">" + ring("<posList>44 -72 30 44.1 -72 30 44 -72.1 30 44 -72 30</posList>") + "</Polygon>", // heights, unannounced
	} {
		r := read(located(house + shape))
		wantFault(t, r, "position sent with the call cannot be used")
		if r.Location != nil || r.Address() != houseAddress {
			t.Errorf("%s: got %+v", shape, r)
		}
	}
}

func TestRadiusInAnUnknownUnitIsNotShown(t *testing.T) {
	r := read(located(strings.Replace(circle, "9001", "9002", 1)))
	wantFault(t, r, "not known how exact")
	if r.Location.UncertaintyM != nil {
		t.Fatalf("got %+v", r.Location)
	}
}

func TestBrokenPartIsNamedAndTheRestIsRead(t *testing.T) {
	for want, part := range map[string]Part{
		"location sent with the call cannot be read: it is damaged": locationPart("", `<!DOCTYPE a [<!ENTITY x SYSTEM "elsewhere">]><a>&x;</a>`),
		"nested too deeply":                               locationPart("", strings.Repeat("<a>", 1000)),
		"over 128 kB":                                     locationPart("", strings.Repeat(" ", maxPartBytes)+located(house)),
		"holds no address or position":                    locationPart("", located("")),
		"default location":                                locationPart("", presence(holder("tuple", house, "<method>Default</method>"))),
		"device data sent with the call cannot be read":   dataPart("DeviceInfo", device[:60]),
		"data of a kind that cannot be shown here (novel": dataPart("Novel", "<a/>"),
	} {
		r := Read([]Part{part, locationPart("", located(circle))}, nil)
		wantFault(t, r, want)
		if r.Location == nil || r.Address() != "" {
			t.Errorf("%s: got %+v", want, r)
		}
	}
}

func TestTruncatedLocationGivesNoPartOfAnAddress(t *testing.T) {
	body := located(house + circle)
	rapid.Check(t, func(t *rapid.T) {
		if r := read(body[:rapid.IntRange(0, len(body)-1).Draw(t, "length")]); r.Address() != "" || r.Location != nil || r.Faults == nil {
			t.Fatalf("got %+v", r)
		}
	})
}

func TestLocationByReference(t *testing.T) {
	wantFault(t, Read(nil, []string{"<https://lis.example.com/a,b>;x=1"}), "Links are not followed")
	wantFault(t, Read(nil, []string{"<cid:lost@example.com>"}), "did not come with it")
	wantFault(t, read(presence(holder("tuple", house, `<provided-by><EmergencyCallDataReference ref="https://example.com"/></provided-by>`))), "only as a link")
}

func TestATowersAddressIsNeverTheCallers(t *testing.T) {
	for _, info := range []string{house, house + circle} {
		r := read(presence(holder("tuple", info, "<method>Cell</method>")))
		wantFault(t, r, "cell tower's")
		if r.Address() != "" || r.Place() != "" || !strings.HasPrefix(rows(r)[0], "Tower's address: "+houseAddress) {
			t.Errorf("got %+v", r)
		}
		if hasPosition := r.Location != nil && r.Location.Method == "Cell"; hasPosition != (info != house) {
			t.Errorf("got the position %+v", r.Location)
		}
	}
}

func TestTheCallersLocationOutranksATowersInEitherOrder(t *testing.T) {
	tower := holder("tuple", strings.Replace(house, ">27<", ">99<", 1)+"<Point><pos>45 -73</pos></Point>", "<method>Cell</method>")
	for info, want := range map[string]string{circle: " 44.26011", house: houseAddress + " -"} {
		own := holder("tuple", info, "<method>Device</method>")
		for _, body := range []string{presence(tower, own), presence(own, tower)} {
			r, lat := read(body), "-"
			if r.Location != nil {
				lat = shown(&r.Location.Lat)
			}
			if got := r.Address() + " " + lat; got != want || r.Faults != nil || !strings.Contains(fmt.Sprint(rows(r)), "Tower's position: 45.0") {
				t.Errorf("got %q, %q, %q, want %q", got, r.Faults, rows(r), want)
			}
		}
	}
}

func TestFirstOfSeveralAddresses(t *testing.T) {
	other := strings.Replace(house, ">27<", ">99<", 1)
	for name, r := range map[string]Result{
		"named by the header":  Read([]Part{locationPart("<a@x>", located(other)), locationPart("<b c@x>", located(house))}, []string{"<cid:b%20c@x>, <cid:a@x>"}),
		"device before person": read(presence(holder("dm:person", other, ""), holder("dm:device", house, ""))),
	} {
		wantFault(t, r, "more than one address")
		if r.Address() != houseAddress || !strings.HasPrefix(rows(r)[0], "Another address: 99 B") {
			t.Errorf("%s: got %+v", name, r)
		}
	}
}

func TestAdditionalDataAsPartsOrInsideProvidedBy(t *testing.T) {
	want := []string{
		"Comment: Gate code <b>12 34 [Comment from Fern Telephone]",
		"Privacy: The subscriber asks that these details be kept private [Subscriber data]",
		"Subscriber: June Okafor [Subscriber data]",
		"Address on file (the caller may be elsewhere): 4 Billing Way, Elsewhere [Subscriber data]",
		"Phone: +18025550142 (cell) [Subscriber data]",
		"Service: Wireline, novel [Service data]",
		"Make and model: Acme 7 [Device data]",
		"Provider: Fern Telephone [Provider data from Fern Telephone]",
		"Provider's 24-hour line: +18025550150 [Provider data from Fern Telephone]",
	}
	parts := []Part{dataPart("DeviceInfo", device), dataPart("Comment", comment), dataPart("ProviderInfo", provider),
		dataPart("ServiceInfo", service), dataPart("SubscriberInfo", subscriber)}
	inside := []Part{locationPart("", withProvidedBy())}
	for _, parts := range [][]Part{parts, inside, slices.Concat(parts, inside)} {
		if r := Read(parts, nil); !slices.Equal(rows(r), want) || r.Faults != nil || r.Address() != "" {
			t.Errorf("got %q, %q", rows(r), r.Faults)
		}
	}
}

func withProvidedBy() string {
	blocks := provider + device + service + subscriber + comment
	return presence(holder("dm:device", circle, "<gp:provided-by><EmergencyCallDataValue>"+blocks+"</EmergencyCallDataValue></gp:provided-by>"))
}

func TestOutputIsBounded(t *testing.T) {
	many := "<Comment>" + strings.Repeat("long ", 1000) + "</Comment>"
	for i := range 3 * maxRows {
		many += fmt.Sprintf("<Comment>%d</Comment>", i)
	}
	r := Read([]Part{dataPart("Comment", "<EmergencyCallData.Comment>"+many+"</EmergencyCallData.Comment>")}, nil)
	wantFault(t, r, calls.FaultTooMuch)
	if len(r.Rows) != maxRows || len([]rune(r.Rows[0].Value)) != maxTextRunes {
		t.Fatalf("got %d rows, the first of %d bytes", len(r.Rows), len(r.Rows[0].Value))
	}
}

func FuzzRead(f *testing.F) {
	f.Add(withProvidedBy(), "<cid:a@x>")
	f.Add(located(house+arcBand("10", "40")), "<https://example.com>")
	f.Add(located("<Polygon>"+ring("<posList>44 -72 45 -72 45 -71</posList>")+"</Polygon>"), "cid:%")
	f.Add(subscriber, "")
	f.Add(located(civicOf("A3", "Unincorporated", "UNIT_VALUE", "4")+"<Point><coordinates>44:15:36N 72:34:12W</coordinates></Point>"+driving), "")
	f.Fuzz(func(t *testing.T, body, header string) {
		r := Read([]Part{locationPart("<a@x>", body), dataPart("SubscriberInfo", body)}, []string{header})
		if _, err := json.Marshal(r); err != nil || r.IsZero() {
			t.Fatalf("got %+v, %v", r, err)
		}
		if l := r.Location; l != nil && (math.Abs(l.Lat) > 90 || math.Abs(l.Lon) > 180) {
			t.Fatalf("got %+v", l)
		}
	})
}
