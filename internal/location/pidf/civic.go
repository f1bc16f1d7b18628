package pidf

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/answerpoint/answerpoint/internal/calls"
)

const addressSource = "Civic address"

// noTown is what stands in A3 outside a municipality (NENA-STA-006).
var noTown = regexp.MustCompile(`(?i)^\(?uninc(orp(orated)?)?\b|\(uninc(orp(orated)?)?\.?\)$`)

// besideTheAddress labels the elements that do not lead to the door, and those that another one has outranked.
var besideTheAddress = map[string]string{
	"PLC": "Kind of place", "POBOX": "Post office box", "ADDCODE": "Address code", "PCN": "Postal community", "PCE": "Postal code extension",
	"HNC": "House number in full", "A6": "Street or block", "LMKP": "Part of the landmark's name",
}

var directionsOfTravel = map[string]string{"NB": "Northbound", "SB": "Southbound", "EB": "Eastbound", "WB": "Westbound"}

// address is all that one civicAddress says.
type address struct {
	calls.Civic
	beside [][2]string // labels and values
}

// elements are those of a civicAddress that are yet to be shown. Each is taken once, and whatever is left is shown by its name.
type elements []*node

// take gives the text of the named elements, in the order of the names.
func (e *elements) take(separator string, names ...string) string {
	var texts []string
	for _, name := range names {
		var own []string
		*e = slices.DeleteFunc(*e, func(n *node) bool {
			if !strings.EqualFold(n.name, name) {
				return false
			}
			if text := n.allText(); len(own) < maxRows && !slices.Contains(own, text) {
				own = append(own, text)
			}
			return true
		})
		texts = append(texts, join(" / ", own...)) // two of one element must not read as one value
	}
	return shorten(join(separator, texts...))
}

// labeled takes an element whose value may bring its own label, as "Apartment 3" does.
func (e *elements) labeled(label, name string) string {
	value := e.take("", name)
	if value == "" || strings.Contains(value, " ") && !strings.Contains(value, " / ") {
		return value
	}
	return label + " " + value
}

// readCivic knows RFC 4119, 5139 and 6848, and NENA-STA-004.
func readCivic(n *node) (a address) {
	e := elements(slices.Clone(n.children))
	a.HouseNumber = e.take(" ", "HNP", "HNO", "HNS")
	if a.HouseNumber == "" {
		a.HouseNumber = e.take("", "HNC")
	}
	a.Street, a.Name = e.street(), e.take("", "NAM")
	a.County, a.State, a.PostalCode, a.Country = e.take("", "A2"), e.take("", "A1"), e.take("", "PC"), e.take("", "country")
	if a.PostalCode != "" {
		a.PostalCode = join("-", a.PostalCode, e.take("", "PCE"))
	}
	town := e.take("", "A3")
	if noTown.MatchString(town) {
		a.beside = append(a.beside, [2]string{"Municipality", "None: " + strings.ToLower(town[:1]) + town[1:]})
		town = ""
	}
	if town == "" {
		town = e.take("", "PCN")
	}
	a.Community = shorten(join(", ", slices.CompactFunc([]string{e.take("", "A5"), e.take("", "A4"), town}, strings.EqualFold)...))
	within := e.within()
	for _, n := range e {
		switch label, text := besideTheAddress[strings.ToUpper(n.name)], n.allText(); {
		case text == "":
		case label == "":
			within = append(within, oneLine(strings.ReplaceAll(n.name, "_", " "))+": "+text)
		case !strings.EqualFold(text, town) && text != a.HouseNumber:
			a.beside = append(a.beside, [2]string{label, text})
		}
	}
	a.Location = shorten(join(", ", within...))
	return a
}

func (e *elements) street() string {
	road := e.take("", "RD")
	if road == "" { // RFC 4119 had the street in A6; RFC 5139 moved it to RD.
		road = e.take("", "A6")
	}
	street := join(" ", e.take(" ", "PRM", "PRD", "STP", "STPS"), road, e.take(" ", "STS", "POD", "POM"))
	return shorten(join(", ", street, e.take(", ", "RDSEC", "RDBR", "RDSUBBR")))
}

// within goes from the road to the seat.
func (e *elements) within() []string {
	travel, landmark := e.take("", "DT"), e.take("", "LMK")
	if landmark == "" {
		landmark = strings.ReplaceAll(e.take("", "LMKP"), " / ", " ")
	}
	kind, value := e.take("", "UNIT_PRETYPE"), e.take("", "UNIT_VALUE")
	unit, whole := kind, e.labeled("Unit", "UNIT")
	if value != "" {
		unit = cmp.Or(kind, "Unit") + " " + value
	}
	if strings.EqualFold(whole, unit) || value != "" && whole == "Unit "+value {
		whole = ""
	}
	return []string{
		cmp.Or(directionsOfTravel[strings.ToUpper(travel)], travel), e.labeled("Milepost", "MP"), landmark, e.take(", ", "SITE", "SUBSITE"),
		e.labeled("Pole", "PN"), e.labeled("Building", "BLD"), e.labeled("Wing", "WING"), e.labeled("Floor", "FLR"), unit, whole,
		e.labeled("Room", "ROOM"), e.labeled("Section", "SECTION"), e.labeled("Row", "ROW"), e.labeled("Seat", "SEAT"), e.take("", "LOC"),
	}
}

// inFull is the address on one line, with nothing left out.
func (a address) inFull() string {
	parts := []string{wholeAddress(a.Civic), a.Name}
	if a.Community != "" {
		parts = append(parts, a.County)
	}
	for _, fact := range a.beside {
		parts = append(parts, fact[0]+": "+fact[1])
	}
	return join(", ", append(parts, a.Country)...)
}

// readAddresses reads those of one location-info, where any after the first should be the same place in another language.
// It keeps a tower's address out of Civic, which consoles, the map and CAD take for the caller's.
func (r *reader) readAddresses(nodes []*node, isTower bool) (found bool) {
	for _, n := range nodes {
		a := readCivic(n)
		switch whole := wholeAddress(a.Civic); {
		case a.Civic == calls.Civic{} && a.beside == nil:
			continue
		case isTower:
			r.row(locationSource, "Tower's address", a.inFull())
		case r.Civic == calls.Civic{}:
			r.Civic = a.Civic
			r.row(locationSource, "Occupant", a.Name)
			r.showBeside(a)
		case strings.EqualFold(whole, wholeAddress(r.Civic)):
			r.row(locationSource, "Occupant", a.Name)
			r.showBeside(a)
		case found && a.HouseNumber == r.Civic.HouseNumber:
			r.row(locationSource, "Also written as", a.inFull())
		default:
			r.row(locationSource, "Another address", a.inFull())
			r.fault("The call came with more than one address. Verify the location.")
		}
		found = true
	}
	return found
}

func (r *reader) showBeside(a address) {
	for _, fact := range a.beside {
		r.row(addressSource, fact[0], fact[1])
	}
}
