package gis

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/answerpoint/answerpoint/internal/calls"
)

const maxFieldLength = 120

// fields are a feature's properties that have a value, named in lower case with no punctuation.
type fields map[string]string

func fieldsOf(properties map[string]any) fields {
	f := fields{}
	for name, value := range properties {
		text, _ := value.(string)
		if number, ok := value.(float64); ok {
			text = strconv.FormatFloat(number, 'f', -1, 64)
		}
		if text = strings.Join(strings.FieldsFunc(text, isGap), " "); text == "" || strings.EqualFold(strings.Trim(text, "<>"), "null") {
			continue
		}
		if len(text) > maxFieldLength {
			text = strings.ToValidUTF8(text[:maxFieldLength], "")
		}
		name = strings.Map(func(r rune) rune {
			if unicode.IsLetter(r) || unicode.IsDigit(r) {
				return unicode.ToLower(r)
			}
			return -1
		}, name)
		f[name] = max(f[name], text) // two spellings of one name give the same answer on every reading
	}
	return f
}

// isGap takes a control character for a space, since a call taker could not choose a name that held one.
func isGap(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }

func (f fields) first(names ...string) string {
	for _, name := range names {
		if value := f[name]; value != "" {
			return value
		}
	}
	return ""
}

func spaced(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), " ")
}

// street prefers a whole name, which cannot lack a part that is in a field we do not know.
func (f fields) street() string {
	if whole := f.first("fullstname", "fullstreetname", "fullstreet", "stfullname", "stnamfull", "fullname", "primaryname"); whole != "" {
		return whole
	}
	name := f.first("stname", "streetname", "street", "roadname", "rdname", "addrstreet", "sn")
	if name == "" {
		return ""
	}
	return spaced(f["stpremod"], f.first("stpredir", "predir", "prefixdir", "prd", "pd"), f.first("stpretyp", "pretype"), f["stpresep"], name,
		f.first("stpostyp", "sttype", "streettype", "posttype", "suftype", "sts"), f.first("stposdir", "postdir", "sufdir", "suffixdir", "pod", "sd"), f["stposmod"])
}

func (f fields) legacyStreet() string {
	if f["lstname"] == "" {
		return ""
	}
	return spaced(f["lstpredir"], f["lstname"], f.first("lsttyp", "lsttype"), f["lstposdir"])
}

// describe reads what a kind of layer needs, with a remark if something is missing.
func (f fields) describe(kind Kind) (feature Feature, remark string, usable bool) {
	switch kind {
	case Roads:
		feature = Feature{Name: cmp.Or(f.street(), f.legacyStreet(), f.first("name", "label", "ref")), Rank: f.rank()}
		if feature.Name == "" {
			remark = "have no name in St_Name, FULLNAME or NAME"
		}
		return feature, remark, true
	case Addresses:
		return f.address()
	case Landmarks:
		return f.landmark()
	case Zones:
		esn := f.esn()
		if esn == "" {
			return feature, "were left out because they have no ESN field", false
		}
		return Feature{ESN: esn, Name: cmp.Or(f.first("dsplayname", "displayname", "name", "zonename", "label"), "ESN "+esn)}, "", true
	case Water:
		return Feature{Name: f.first("name", "gnisname", "fullname", "hsname", "hpname")}, "", true
	}
	return f.boundary(kind)
}

func (f fields) esn() string { return f.first("esn", "esz", "esnnum", "esnnumber", "esnno") }

// rank reads NENA's RoadClass, the Census Bureau's MTFCC or OpenStreetMap's highway.
func (f fields) rank() int {
	class := strings.ToLower(f.first("roadclass", "rdclass", "mtfcc", "highway", "fclass", "class"))
	has := func(words ...string) bool {
		return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(class, word) })
	}
	switch {
	case has("primary", "s1100", "motorway", "trunk", "interstate", "freeway", "highway"):
		return highway
	case has("secondary", "s1200", "tertiary", "arterial", "collector", "ramp", "s1630"):
		return mainRoad
	}
	return localRoad
}

func (f fields) address() (feature Feature, remark string, usable bool) {
	number := f.first("addnumber", "addnum", "addrnum", "addressnumber", "housenumber", "housenum", "addrhousenumber", "hno", "stnum", "number")
	feature = Feature{
		Number: spaced(f["addnumpre"], number, f.first("addnumsuf", "addrnumsuf", "housenumbersuffix", "hns")),
		Name:   cmp.Or(f.street(), f.legacyStreet()), Alias: f.legacyStreet(), ESN: f.esn(), State: f.first("state", "a1", "addrstate"),
		Landmark: f.landmarkName(),
	}
	if number == "" || feature.Name == "" {
		number, feature.Name, _ = strings.Cut(f.first("fulladdr", "fulladdress", "address", "siteaddress", "primaryaddress"), " ")
		feature.Number = number
	}
	if feature.Name == "" || !strings.ContainsAny(number, "123456789") {
		return feature, "were left out because they have no house number and street, as in Add_Number and St_Name", false
	}
	if feature.Community = f.community(); feature.Community == "" && feature.ESN == "" {
		remark = "are drawn but will place no call, because they have neither a community (MSAGComm, Inc_Muni, CITY) nor an ESN"
	}
	return feature, remark, true
}

// community prefers the MSAG's, which ALI gives. A postal one comes last, since it can span towns that repeat an address.
func (f fields) community() string {
	for _, name := range []string{"msagcomm", "incmuni", "a3", "uninccomm", "community", "municipality", "townname", "town", "city", "addrcity", "postcomm"} {
		if f[name] != "" && !strings.EqualFold(f[name], "unincorporated") {
			return f[name]
		}
	}
	return ""
}

func (f fields) landmarkName() string {
	return f.first("landmkname", "landmarkname", "landmark", "commonname", "placename")
}

// landmark keeps the street address too, if the place has one.
func (f fields) landmark() (feature Feature, remark string, usable bool) {
	if addressed, _, found := f.address(); found {
		feature = Feature{Number: addressed.Number, Name: addressed.Name}
	}
	feature.Landmark, feature.Community = cmp.Or(f.landmarkName(), f.first("name", "featurename", "gnisname", "label", "fullname")), f.community()
	if feature.Landmark == "" {
		return feature, "were left out because they have no name in LandmkName or NAME", false
	}
	return feature, "", true
}

func (f fields) boundary(kind Kind) (feature Feature, remark string, usable bool) {
	urn := strings.ToLower(f["serviceurn"])
	for other, words := range map[Kind][]string{Police: {".police"}, Fire: {".fire"}, EMS: {".ems", ".ambulance"}} {
		if other != kind && slices.ContainsFunc(words, func(word string) bool { return strings.Contains(urn, word) }) {
			return feature, "were left out because their ServiceURN names another service", false
		}
	}
	if feature.Name = f.first("dsplayname", "displayname", "agencyname", "agency", string(kind), "name", "label"); feature.Name == "" {
		return feature, "were left out because they name no agency in DsplayName, AGENCY or NAME", false
	}
	// ServiceNum is what the public dials, so it is no use for a transfer.
	if tel, found := strings.CutPrefix(f["serviceuri"], "tel:"); found {
		if number, err := calls.CleanNumber(strings.TrimPrefix(tel, "+1")); err == nil && len(number) >= 10 {
			feature.Number = number
		}
	}
	return feature, "", true
}
