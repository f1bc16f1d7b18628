package settings

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/answerpoint/answerpoint/internal/calls"
)

// MaxZones bounds the ESN table.
const MaxZones = 2000

var esnPattern = regexp.MustCompile(`^[0-9]{1,5}$`)

// ServiceNames names the selective keys, in the order of ESN.Agencies.
func ServiceNames() [SelectiveKeys]string {
	return [SelectiveKeys]string{"Police", "Fire", "EMS", "Other 1", "Other 2", "Other 3"}
}

// Title is what an admin knows the row as.
func (z ESN) Title() string {
	if z.Number == "" {
		return "Any other ESN"
	}
	return "ESN " + z.Number
}

// Summary lists the row's agencies on one line.
func (z ESN) Summary() string {
	var parts []string
	for index, agency := range z.Agencies {
		if agency != (Agency{}) {
			parts = append(parts, ServiceNames()[index]+": "+strings.TrimSpace(agency.Name+" "+calls.FormatNumber(agency.Number)))
		}
	}
	return cmp.Or(strings.Join(parts, "; "), "no agencies")
}

// FindZone gives the index of an ESN's own row, or -1.
func FindZone(zones []ESN, number string) int {
	return slices.IndexFunc(zones, func(z ESN) bool { return SameESN(z.Number, number) })
}

// AddZone adds a row for an ESN that has none. version is the table's.
func AddZone(zones []ESN, version int64, typed ESN) ([]ESN, error) {
	typed.Number = strings.TrimSpace(typed.Number)
	switch {
	case !esnPattern.MatchString(typed.Number):
		return nil, Invalid("An ESN is one to five digits.")
	case FindZone(zones, typed.Number) >= 0:
		return nil, Invalid("%s is already in the table.", typed.Title())
	case len(zones) >= MaxZones:
		return nil, Invalid("The table can hold at most %d ESNs.", MaxZones)
	}
	return withZone(zones, version, typed)
}

// EditZone replaces the row that typed was read from. The row for any other ESN is always there to edit.
func EditZone(zones []ESN, version int64, typed ESN) ([]ESN, error) {
	if typed.Number == "" && FindZone(zones, "") < 0 {
		return withZone(zones, version, typed)
	}
	others, err := DeleteZone(zones, typed.Number, typed.Revision)
	if err != nil {
		return nil, err
	}
	return withZone(others, version, typed)
}

// DeleteZone removes a row, if it is still at the revision that the admin saw.
func DeleteZone(zones []ESN, number string, revision int) ([]ESN, error) {
	index := FindZone(zones, number)
	if index < 0 {
		return nil, Overtaken("Someone else has deleted this ESN.")
	}
	if zones[index].Revision != revision {
		return nil, Overtaken("Someone else has just changed this row to: %s.", zones[index].Summary())
	}
	return slices.Delete(slices.Clone(zones), index, index+1), nil
}

func withZone(others []ESN, version int64, zone ESN) ([]ESN, error) {
	for index, service := range ServiceNames() {
		agency, err := cleanAgency(zone.Agencies[index])
		if err != nil {
			return nil, Invalid("%s: %v", service, err)
		}
		zone.Agencies[index] = agency
	}
	zone.Revision = int(version) + 1
	zones := append(slices.Clone(others), zone)
	slices.SortFunc(zones, func(a, b ESN) int { return cmp.Compare(fmt.Sprintf("%05s", a.Number), fmt.Sprintf("%05s", b.Number)) })
	return zones, nil
}

func cleanAgency(typed Agency) (agency Agency, err error) {
	if agency.Name, err = CleanLabel("The name", typed.Name, MaxName); err != nil || strings.TrimSpace(typed.Number) == "" {
		return agency, err
	}
	switch agency.Number, err = CleanNumber(typed.Number); {
	case err != nil:
		return agency, err
	case calls.IsCode(agency.Number):
		return agency, Invalid("Give the agency's telephone number. The key has its tandem code already.")
	case agency.Name == "":
		return agency, Invalid("Give the agency's name, so that the key says whom it reaches.")
	}
	return agency, nil
}
