package settings

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/location/postal"
)

// Advisory is what a call taker should know about a number or an address.
type Advisory struct {
	ID        string `json:"id"`
	Number    string `json:"number,omitempty"` // ten digits
	Address   string `json:"address,omitempty"`
	Community string `json:"community,omitempty"` // if empty, the address in any town
	Text      string `json:"text"`
	Until     string `json:"until,omitempty"` // the last day it is shown, as YYYY-MM-DD
}

// Expired reports whether an advisory's last day has passed.
func (a Advisory) Expired(now time.Time) bool {
	return a.Until != "" && a.Until < now.Local().Format(time.DateOnly)
}

// Place is how the advisory's address is understood. It is read each time, so that one stored long ago is understood too.
func (a Advisory) Place() postal.Address { return postal.ParseIn(a.Address, a.Community) }

// CheckPlace refuses an address at which the advisory would never appear.
func (a Advisory) CheckPlace() error {
	place, typedTown := a.Place(), postal.Parse(a.Address).Town
	switch {
	case a.Address == "":
		return nil
	case place.IsPostBox():
		return Invalid("No call comes from a post office box. Give the house number and street.")
	case place.NamesSeveral():
		return Invalid("%q looks like more than one address. Give each an advisory of its own.", a.Address)
	case place.Number == "" && !place.IsCrossing():
		return Invalid("%q is not a house number and a street, so no call would match it. Type an address such as 418 N Oak St, or a crossing such as Main St & Mill St.", a.Address)
	case typedTown != "" && !place.MayBe(postal.Parse(a.Address)):
		return Invalid("The address is in %s, but the town is %s. Give the town once.", typedTown, place.Town)
	}
	return nil
}

// Reach says in words which calls the advisory's address matches.
func (a Advisory) Reach() string {
	place := a.Place()
	numbers := place.Number
	if houses := place.Houses(); len(houses) > 1 {
		numbers = houses[1].Number + " to " + houses[len(houses)-1].Number
	}
	words := strings.TrimSpace(numbers + " " + place.Street)
	if place.LacksType() {
		words += " (of any street type)"
	}
	words += " in " + cmp.Or(place.Town, "any town")
	if place.State != "" {
		words += ", " + place.State
	}
	if place.Unit != "" {
		words += ", marked as for " + place.Unit
	}
	return words
}

// advisoryIndex finds advisories by number and by address, for one version of the list.
type advisoryIndex struct {
	version  int64
	byNumber map[string][]Advisory
	byBlock  map[string][]placedAdvisory
}

type placedAdvisory struct {
	Advisory
	at postal.Address
}

// AdvisoriesFor lists the advisories for a call's number, its address and its reported location.
// A routing number and a tower's address are shared by strangers, and match none. One for a
// unit appears at the whole building, since records often lack the unit, and its text then names the unit.
func (l *Location) AdvisoriesFor(call *calls.Call) []Advisory {
	index := l.indexAdvisories()
	number, _ := call.CallbackNumber()
	found := slices.Clone(index.byNumber[number])
	if len(index.byBlock) > 0 {
		var seen []Advisory
		for _, place := range placesOf(call) {
			for _, advisory := range index.byBlock[place.Block()] {
				if slices.Contains(seen, advisory.Advisory) || number != "" && advisory.Number == number || !advisory.at.MayBe(place) {
					continue
				}
				if seen = append(seen, advisory.Advisory); advisory.at.Unit != "" {
					advisory.Text = fmt.Sprintf("(for %s) %s", advisory.at.Unit, advisory.Text)
				}
				found = append(found, advisory.Advisory)
			}
		}
	}
	return slices.DeleteFunc(found, func(a Advisory) bool { return a.Expired(call.StartedAt) })
}

// placesOf lists the call's own address and its reported location.
func placesOf(call *calls.Call) (places []postal.Address) {
	if address, town := call.Street(); address != "" {
		place, unit, state := postal.Of(address, town), call.ALI.Location, call.ALI.State
		if sent := call.Data.Civic; address == sent.Address() {
			unit, state = sent.Location, sent.State
		}
		place.Unit, place.State = cmp.Or(place.Unit, unit), postal.State(state)
		places = append(places, place)
	}
	if reported := call.Reported; reported != nil {
		places = append(places, postal.Parse(cmp.Or(reported.MapAddress, reported.Address)))
	}
	return places
}

func (l *Location) indexAdvisories() *advisoryIndex {
	advisories, version := l.Advisories.Versioned()
	if index := l.advisoryIndex.Load(); index != nil && index.version == version {
		return index
	}
	index := &advisoryIndex{version, map[string][]Advisory{}, map[string][]placedAdvisory{}}
	for _, advisory := range advisories {
		if advisory.Number != "" {
			index.byNumber[advisory.Number] = append(index.byNumber[advisory.Number], advisory)
		}
		if advisory.Address != "" {
			for _, house := range advisory.Place().Houses() {
				index.byBlock[house.Block()] = append(index.byBlock[house.Block()], placedAdvisory{advisory, house})
			}
		}
	}
	l.advisoryIndex.Store(index)
	return index
}
