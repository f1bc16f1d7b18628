package gis

import (
	"slices"
	"strings"

	"github.com/answerpoint/answerpoint/internal/location/postal"
)

// oneSiteM is how far the points of one address, such as its flats, may lie from their middle.
const oneSiteM = 50

// Address is a street address as ALI or a call gives it.
type Address struct{ Number, Street, Community, State, ESN string }

// addressKey is the same for two spellings of one address. Nothing is ever dropped or guessed at.
func addressKey(number, street string) string {
	return postal.NumberKey(number) + "|" + postal.StreetKey(street)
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
	case byName && postal.TownKey(a.Community) != postal.TownKey(point.Community),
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

// Lacks reports that the address points have nothing that an address may be. like is a point with the same number and a similar street.
func (c *County) Lacks(a postal.Address) (like string, lacking bool) {
	layer := c.layers[Addresses]
	if layer == nil {
		return "", false
	}
	// Streets are sought by one word: the first that is no direction or type, if there is one.
	name := wordsOf(a.Street)
	if len(name) == 0 {
		return "", true
	}
	first := slices.IndexFunc(name, func(w word) bool { return postal.InFull(w.text) == "" })
	if first < 0 {
		first = max(0, slices.IndexFunc(name, func(w word) bool { return postal.Direction(w.text) == "" }))
	}
	name = name[first : first+1]
	houses := a.Houses()
	for _, street := range layer.streetsLike(name) {
		for _, index := range street.features {
			point := &layer.Features[index]
			for _, house := range houses {
				if !strings.Contains(point.Number, house.Block()) {
					continue
				}
				if house.MayBe(postal.Of(spaced(point.Number, point.Name), point.Community)) || house.MayBe(postal.Of(spaced(point.Number, point.Alias), point.Community)) {
					return "", false
				}
				if like == "" && houseNumber(point.Number) == houseNumber(house.Number) {
					like = commas(spaced(point.Number, softened(point.Name)), softened(point.Community))
				}
			}
		}
	}
	return like, true
}
