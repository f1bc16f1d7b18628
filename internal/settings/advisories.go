package settings

import (
	"slices"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/location/gis"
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

// advisoryIndex finds advisories by number and by address, for one version of the list.
type advisoryIndex struct {
	version int64
	by      map[string][]Advisory
}

// AdvisoriesFor lists the advisories for a call's number, its address and its
// reported location. A routing number and a tower's address are shared by strangers, and match none.
func (l *Location) AdvisoriesFor(call *calls.Call) []Advisory {
	index := l.indexAdvisories()
	if len(index.by) == 0 {
		return nil
	}
	number, _ := call.CallbackNumber()
	found := slices.Clone(index.by["#"+number])
	gather := func(address, community string, anyTown bool) {
		for _, advisory := range index.by[gis.Abbreviated(address)] {
			if (anyTown || advisory.Community == "" || gis.Abbreviated(advisory.Community) == gis.Abbreviated(community)) && !slices.Contains(found, advisory) {
				found = append(found, advisory)
			}
		}
	}
	address, community := call.Street()
	gather(address, community, false)
	if call.Reported != nil {
		address, community = call.Reported.Street()
		gather(address, community, community == "") // a warning is not held back for want of the town
	}
	return slices.DeleteFunc(found, func(a Advisory) bool { return a.Expired(call.StartedAt) })
}

func (l *Location) indexAdvisories() *advisoryIndex {
	advisories, version := l.Advisories.Versioned()
	if index := l.advisoryIndex.Load(); index != nil && index.version == version {
		return index
	}
	index := &advisoryIndex{version, map[string][]Advisory{}}
	for _, advisory := range advisories {
		for _, key := range []string{"#" + advisory.Number, gis.Abbreviated(advisory.Address)} {
			if key != "#" && key != "" {
				index.by[key] = append(index.by[key], advisory)
			}
		}
	}
	l.advisoryIndex.Store(index)
	return index
}
