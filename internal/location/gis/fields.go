package gis

import (
	"cmp"
	"slices"
	"strings"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/location/postal"
)

// fields are one record's values, by role.
type fields map[string]string

func spaced(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), " ")
}

// street prefers a whole name, which cannot lack a part that is in a field we do not know. A direction that it lacks is added.
func (f fields) street() string {
	whole, name := f["street"], f["street-name"]
	before, kind, after := f["pre-direction"], f["type"], f["post-direction"]
	if whole != "" {
		has := strings.Fields(postal.Abbreviated(whole))
		lacking := func(direction string) string {
			if slices.Contains(has, postal.Direction(oneWord(direction))) || !isDirection(direction) {
				return ""
			}
			return direction
		}
		return spaced(lacking(before), whole, lacking(after))
	}
	if name == "" {
		return ""
	}
	// A field that is called the name may hold the other parts too.
	if words := postal.Words(name); len(words) > 1 {
		if last := len(words) - 1; words[last] == oneWord(after) && last > 1 {
			words, after = words[:last], ""
		}
		typed := kind != "" && postal.Short(words[len(words)-1]) == postal.Short(oneWord(kind))
		if typed {
			kind = ""
		}
		if len(words[0]) <= 2 && words[0] == oneWord(before) {
			before = ""
		}
	}
	return spaced(f["pre-modifier"], before, f["pre-type"], f["separator"], name, kind, after, f["post-modifier"])
}

func (f fields) legacyStreet() string {
	if f["msag-name"] == "" {
		return ""
	}
	return spaced(f["msag-pre-direction"], f["msag-name"], f["msag-type"], f["msag-post-direction"])
}

// describe reads what a kind of layer needs, with a remark if something is missing.
func (f fields) describe(kind Kind) (feature Feature, remark string, usable bool) {
	switch kind {
	case Roads:
		return f.road()
	case Addresses:
		return f.address()
	case Landmarks:
		return f.landmark()
	case Zones:
		if f["esn"] == "" {
			return feature, "were left out because they have no ESN", false
		}
		return Feature{ESN: f["esn"], Name: cmp.Or(f["name"], "ESN "+f["esn"])}, "", true
	case Water:
		return Feature{Name: f["name"]}, "", true
	}
	return f.boundary(kind)
}

func (f fields) road() (feature Feature, remark string, usable bool) {
	feature = Feature{Name: cmp.Or(f.street(), f.legacyStreet(), f["name"]), Rank: f.rank()}
	if feature.Name == "" {
		return feature, "have no name", true
	}
	for _, side := range []string{"-left", "-right"} {
		numbers, found := rangeOf(ungrouped(f["from"+side]), ungrouped(f["to"+side]), f["parity"+side])
		if !found {
			continue
		}
		numbers.Right, numbers.Alias = side == "-right", f.legacyStreet()
		numbers.Community, numbers.ESN = cmp.Or(f["community"+side], f["community"]), cmp.Or(f["esn"+side], f["esn"])
		numbers.State = postal.State(cmp.Or(f["state"+side], f["state"]))
		if feature.Ranges = append(feature.Ranges, numbers); numbers.Community == "" && numbers.ESN == "" {
			remark = "have house numbers but neither a community nor an ESN, so they place calls only inside a service zone"
		}
	}
	return feature, remark, true
}

// rank reads NENA's RoadClass, the Census Bureau's MTFCC or OpenStreetMap's highway.
func (f fields) rank() int {
	class := strings.ToLower(f["class"])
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
	number := ungrouped(f["number"])
	feature = Feature{
		Number: spaced(f["number-prefix"], number, f["number-suffix"]), Name: cmp.Or(f.street(), f.legacyStreet()), Alias: f.legacyStreet(),
		Community: f["community"], State: postal.State(f["state"]), ESN: f["esn"], Landmark: f["landmark"],
	}
	switch {
	case number == "" || feature.Name == "":
		whole := f.wholeAddress()
		number, feature.Number, feature.Name, feature.Community = whole.Number, whole.Number, whole.Street, cmp.Or(feature.Community, whole.Town)
	case f["address"] != "" && f["street"] == "" && !strings.EqualFold(f["address"], feature.Number+" "+feature.Name):
		// The whole address may have a direction or a type that is in no field of its own.
		if whole := f.wholeAddress(); postal.NumberKey(whole.Number) == postal.NumberKey(feature.Number) && completes(whole.Street, feature.Name) {
			feature.Name = whole.Street
		}
	}
	if feature.Name == "" || !strings.ContainsAny(number, "123456789") {
		return feature, "were left out because they have no house number and street", false
	}
	if feature.Community == "" && feature.ESN == "" {
		remark = "are drawn but will place no call, because they have neither a community nor an ESN"
	}
	return feature, remark, true
}

// wholeAddress looks for a town only after a comma. The street keeps the file's own capitals and accents.
func (f fields) wholeAddress() (whole postal.Address) {
	line, _, hasComma := strings.Cut(f["address"], ",")
	if hasComma {
		whole = postal.Parse(f["address"])
	} else {
		whole = postal.Of(line, f["community"])
	}
	written, street := strings.Fields(line), postal.Words(whole.Street)
	for from := len(strings.Fields(whole.Number)); from+len(street) <= len(written); from++ {
		if spelled := strings.Join(written[from:from+len(street)], " "); slices.Equal(postal.Words(spelled), street) {
			whole.Street = spelled
			break
		}
	}
	return whole
}

// completes reports that one street is another with directions or a type added.
func completes(whole, part string) bool {
	before, after, found := strings.Cut(" "+postal.Abbreviated(whole)+" ", " "+postal.Abbreviated(part)+" ")
	added := strings.Fields(before + " " + after)
	return found && len(added) > 0 && !slices.ContainsFunc(added, func(word string) bool { return !isDirection(word) && !isType(word) })
}

// landmark keeps the street address too, if the place has one.
func (f fields) landmark() (feature Feature, remark string, usable bool) {
	if addressed, _, found := f.address(); found {
		feature = Feature{Number: addressed.Number, Name: addressed.Name}
	}
	if feature.Landmark, feature.Community = f["name"], f["community"]; feature.Landmark == "" {
		return feature, "were left out because they have no name", false
	}
	return feature, "", true
}

func (f fields) boundary(kind Kind) (feature Feature, remark string, usable bool) {
	urn := strings.ToLower(f["service"])
	for other, words := range map[Kind][]string{Police: {".police"}, Fire: {".fire"}, EMS: {".ems", ".ambulance"}} {
		if other != kind && slices.ContainsFunc(words, func(word string) bool { return strings.Contains(urn, word) }) {
			return feature, "were left out because their ServiceURN names another service", false
		}
	}
	if feature.Name = f["name"]; feature.Name == "" {
		return feature, "were left out because they name no agency", false
	}
	// ServiceNum is what the public dials, so it is no use for a transfer.
	if tel, found := strings.CutPrefix(f["telephone"], "tel:"); found {
		if number, err := calls.CleanNumber(strings.TrimPrefix(tel, "+1")); err == nil && len(number) >= 10 {
			feature.Number = number
		}
	}
	return feature, "", true
}
