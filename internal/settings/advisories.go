package settings

import (
	"cmp"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/answerpoint/answerpoint/internal/calls"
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

// AdvisoriesFor lists the advisories for a call's number and its address. A
// routing number and a tower's address are shared by strangers, and match none.
func (l *Location) AdvisoriesFor(call *calls.Call) []Advisory {
	index := l.indexAdvisories()
	if len(index.by) == 0 {
		return nil
	}
	number, _ := call.CallbackNumber()
	found := slices.Clone(index.by["#"+number])
	address, community := call.Street()
	for _, advisory := range index.by[addressKey(address)] {
		if (advisory.Community == "" || addressKey(advisory.Community) == addressKey(community)) && !slices.Contains(found, advisory) {
			found = append(found, advisory)
		}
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
		for _, key := range []string{"#" + advisory.Number, addressKey(advisory.Address)} {
			if key != "#" && key != "" {
				index.by[key] = append(index.by[key], advisory)
			}
		}
	}
	l.advisoryIndex.Store(index)
	return index
}

var shortWords = map[string]string{
	"NORTH": "N", "SOUTH": "S", "EAST": "E", "WEST": "W", "NORTHEAST": "NE", "NORTHWEST": "NW", "SOUTHEAST": "SE", "SOUTHWEST": "SW",
	"STREET": "ST", "SAINT": "ST", "ROAD": "RD", "AVENUE": "AVE", "AV": "AVE", "LANE": "LN", "DRIVE": "DR", "COURT": "CT", "PLACE": "PL",
	"BOULEVARD": "BLVD", "HIGHWAY": "HWY", "ROUTE": "RT", "RTE": "RT", "CIRCLE": "CIR", "TERRACE": "TER", "PARKWAY": "PKWY",
	"SQUARE": "SQ", "TRAIL": "TRL", "MOUNT": "MT",
}

// addressKey is the same for "418 North Orchard Hill Road" and "418 N. ORCHARD HILL RD".
func addressKey(address string) string {
	words := strings.FieldsFunc(strings.ToUpper(address), func(r rune) bool { return unicode.IsSpace(r) || r == '.' || r == ',' })
	for index, word := range words {
		words[index] = cmp.Or(shortWords[word], word)
	}
	return strings.Join(words, " ")
}
