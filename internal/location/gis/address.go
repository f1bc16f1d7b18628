package gis

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
)

// oneSiteM is how far the points of one address, such as its flats, may lie from their middle.
const oneSiteM = 50

// Address is a street address as ALI or a call gives it.
type Address struct{ Number, Street, Community, State, ESN string }

var directions = map[string]string{
	"NORTH": "N", "SOUTH": "S", "EAST": "E", "WEST": "W", "NORTHEAST": "NE", "NORTHWEST": "NW", "SOUTHEAST": "SE", "SOUTHWEST": "SW",
}

// streetTypes gives the postal abbreviation, since NG9-1-1 data spells a type out and ALI does not.
var streetTypes = map[string]string{
	"ALLEY": "ALY", "AVENUE": "AVE", "AV": "AVE", "BEND": "BND", "BOULEVARD": "BLVD", "BYPASS": "BYP", "CIRCLE": "CIR", "COURT": "CT",
	"COVE": "CV", "CRESCENT": "CRES", "CROSSING": "XING", "DRIVE": "DR", "EXPRESSWAY": "EXPY", "EXTENSION": "EXT", "FREEWAY": "FWY",
	"HEIGHTS": "HTS", "HIGHWAY": "HWY", "HILL": "HL", "HOLLOW": "HOLW", "LANDING": "LNDG", "LANE": "LN", "MOUNT": "MT", "MOUNTAIN": "MTN",
	"PARKWAY": "PKWY", "PLACE": "PL", "PLAZA": "PLZ", "POINT": "PT", "RIDGE": "RDG", "ROAD": "RD", "ROUTE": "RTE", "RT": "RTE",
	"SAINT": "ST", "SQUARE": "SQ", "STREET": "ST", "TERRACE": "TER", "TRACE": "TRCE", "TRAIL": "TRL", "TURNPIKE": "TPKE",
}

func words(text string) []string {
	return strings.FieldsFunc(strings.ToUpper(strings.ReplaceAll(text, "'", "")), func(r rune) bool {
		return unicode.IsSpace(r) || r == '.' || r == ','
	})
}

// Abbreviated is the same for "418 North Orchard Hill Road" and "418 N. ORCHARD HL RD".
// It also takes East Street for E Street, so it is for warning and not for placing.
func Abbreviated(text string) string {
	parts := words(text)
	for index, word := range parts {
		parts[index] = cmp.Or(directions[word], streetTypes[word], word)
	}
	return strings.Join(parts, " ")
}

// addressKey is the same for two spellings of one address. Nothing is ever dropped or guessed at.
func addressKey(number, street string) string {
	parts := words(street)
	for index, word := range parts {
		// In a name of two words a direction is the name itself: East Street is not E Street.
		if short, found := directions[word]; found && len(parts) > 2 {
			parts[index] = short
		} else {
			parts[index] = cmp.Or(streetTypes[word], word)
		}
	}
	// 22 A is 22A, but 22 1/2 is not 221/2.
	house := words(number)
	if len(house) == 2 && unicode.IsLetter(rune(house[1][0])) {
		house = []string{house[0] + house[1]}
	}
	return strings.TrimLeft(strings.Join(house, " "), "0") + "|" + strings.Join(parts, " ")
}

func (l *Layer) indexAddress(point *Feature, index int32) {
	key := addressKey(point.Number, point.Name)
	l.addresses[key] = append(l.addresses[key], index)
	if point.Alias == "" {
		return
	}
	if alias := addressKey(point.Number, point.Alias); alias != key {
		l.addresses[alias] = append(l.addresses[alias], index)
	}
}

func sameESN(a, b string) bool { return strings.TrimLeft(a, "0") == strings.TrimLeft(b, "0") }

// inSameTown needs the community or the ESN to agree, and nothing to disagree.
// Without that, a neighboring county's 22 Main Street would be shown at ours.
func (a Address) inSameTown(point *Feature) bool {
	byName, byESN := a.Community != "" && point.Community != "", a.ESN != "" && point.ESN != ""
	switch {
	case byName && !slices.Equal(words(a.Community), words(point.Community)),
		byESN && !sameESN(a.ESN, point.ESN),
		len(a.State) == 2 && len(point.State) == 2 && !strings.EqualFold(a.State, point.State):
		return false
	}
	return byName || byESN
}

// find gives an address's place, or says in a call taker's words why it has none.
func (c *County) find(a Address) (at Point, whyNot string) {
	layer := c.layers[Addresses]
	if layer == nil {
		return at, "no address points are loaded"
	}
	var matches []Point
	for _, index := range layer.addresses[addressKey(a.Number, a.Street)] {
		if point := &layer.Features[index]; a.inSameTown(point) {
			matches = append(matches, point.Parts[0][0])
		}
	}
	if len(matches) == 0 {
		return at, "no address point matches"
	}
	at = middle(matches)
	if slices.ContainsFunc(matches, func(p Point) bool { return metersBetween(at, p) > oneSiteM }) {
		return Point{}, "several places have this address"
	}
	return at, ""
}

func middle(points []Point) Point {
	var sum Point
	for _, p := range points {
		sum = Point{sum[0] + p[0], sum[1] + p[1]}
	}
	return Point{sum[0] / float64(len(points)), sum[1] / float64(len(points))}
}
