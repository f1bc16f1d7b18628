package gis

import (
	"fmt"
	"strings"

	"github.com/answerpoint/answerpoint/internal/calls"
)

// Spread gives up to count features from all through the layer.
func (l *Layer) Spread(count int) []*Feature {
	spread := make([]*Feature, min(count, len(l.Features)))
	for index := range spread {
		spread[index] = &l.Features[index*len(l.Features)/len(spread)]
	}
	return spread
}

// Samples are a few features as they were read, for a person to check.
func (r *Reading) Samples() (samples []string) {
	const count = 6
	for _, f := range r.Layer.Spread(count) {
		parts := []string{f.Landmark, spaced(f.Number, f.Name), spaced(f.Community, f.State), esnInWords(f.ESN)}
		if f.Area && r.Kind != Landmarks {
			parts = []string{f.Name, f.Number, esnInWords(f.ESN)}
		}
		for _, side := range f.Ranges {
			parts = append(parts, spaced(fmt.Sprint(side.From, " to ", side.To), side.Community, esnInWords(side.ESN)))
		}
		if sample := commas(parts...); sample != "" {
			samples = append(samples, sample)
		}
	}
	return samples
}

func esnInWords(esn string) string {
	if esn == "" {
		return ""
	}
	return "ESN " + esn
}

// Summary says what the file is, and how much of it was read.
func (r *Reading) Summary() string {
	return fmt.Sprintf("%d read from this %s, in %s.", len(r.Layer.Features), strings.Replace(strings.Replace(r.Format, "CSV", "CSV file", 1), "JSON", "JSON file", 1), r.System)
}

// String gives the corners as latitude and longitude.
func (b Box) String() string {
	return fmt.Sprintf("%.5f, %.5f to %.5f, %.5f", b.Min[1], b.Min[0], b.Max[1], b.Max[0])
}

// Trial is how a new layer would do on recent calls.
type Trial struct {
	Outcome string
	Misses  []string // a few of the addresses that it would not place
}

// Try sets a new layer against the one in use. It is empty for a kind that has no bearing on calls.
func (c *County) Try(kind Kind, layer *Layer, recent []*calls.Call) Trial {
	switch kind {
	case Addresses, Roads:
		return c.tryAddresses(c.With(kind, layer), recent)
	case Landmarks, Water:
		return Trial{}
	}
	var placed, covered, before int
	for _, call := range recent {
		if place := c.Place(call); place.Basis != "" {
			placed++
			if new(Cover).look(layer, circle{at: place.At}) != nil {
				covered++
			}
			if new(Cover).look(c.layers[kind], circle{at: place.At}) != nil {
				before++
			}
		}
	}
	if placed == 0 {
		return Trial{Outcome: "No recent call is on the map to try it on."}
	}
	return Trial{Outcome: fmt.Sprintf("It would cover %d of %d recent calls on the map. The layer in use covers %d.", covered, placed, before)}
}

func (c *County) tryAddresses(next *County, recent []*calls.Call) (trial Trial) {
	const maxMisses = 5
	var tried, before int
	placed, missed := map[Basis]int{}, map[string]bool{}
	for _, call := range recent {
		address, community := call.Street()
		if address == "" {
			continue
		}
		if tried++; c.PlaceAddress(call).Basis != "" {
			before++
		}
		place := next.PlaceAddress(call)
		placed[place.Basis]++
		if miss := commas(address, community) + ": " + place.WhyNot; place.Basis == "" && !missed[miss] && len(missed) < maxMisses {
			missed[miss], trial.Misses = true, append(trial.Misses, miss)
		}
	}
	trial.Outcome = fmt.Sprintf("It would place %d of %d recent calls that have an address, %d of them estimated along a road. The map in use places %d.",
		placed[ByAddress]+placed[ByRange], tried, placed[ByRange], before)
	if tried == 0 {
		trial.Outcome = "No recent call has an address to try it on."
	}
	return trial
}
