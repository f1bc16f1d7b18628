package gis

import (
	"bytes"
	"compress/gzip"
	"encoding/gob"
	"errors"
	"io"
	"maps"
	"sync"

	"github.com/tidwall/rtree"
)

// Kind says what a layer holds.
type Kind string

// The kinds of layer. Zones carry an ESN; the next three are NG9-1-1 service boundaries.
const (
	Zones     Kind = "zones"
	Police    Kind = "police"
	Fire      Kind = "fire"
	EMS       Kind = "ems"
	Addresses Kind = "addresses"
	Roads     Kind = "roads"
	Water     Kind = "water"
	Landmarks Kind = "landmarks"
)

// Kinds lists every kind, those that steer transfers first.
func Kinds() []Kind { return []Kind{Zones, Police, Fire, EMS, Addresses, Roads, Landmarks, Water} }

// Title is the kind in an admin's words.
func (k Kind) Title() string {
	return map[Kind]string{
		Zones: "Service zones (ESN)", Police: "Police boundaries", Fire: "Fire boundaries", EMS: "EMS boundaries",
		Addresses: "Address points", Roads: "Roads", Water: "Water", Landmarks: "Landmarks",
	}[k]
}

// The ranks of road. Everything that is not a road has the first.
const (
	highway = iota
	mainRoad
	localRoad
	ranks
)

// Feature is one thing on the map. Its field names are part of the stored form.
type Feature struct {
	Parts [][]Point // lines, rings, or one point
	Area  bool
	Name  string // of a road, an agency or a zone; an address's street
	Rank  int

	Number    string // a house number, or an agency's telephone number
	Alias     string // an address's street as the MSAG spells it
	Community string
	State     string
	ESN       string
	Landmark  string // what people call the place

	Ranges []Range // of a road's house numbers
}

func (f *Feature) box() Box {
	box := emptyBox
	for _, part := range f.Parts {
		for _, p := range part {
			box = box.with(Box{p, p})
		}
	}
	return box
}

// Layer is the features of one kind, indexed. It never changes.
type Layer struct {
	Features []Feature
	Extent   Box

	trees     [ranks]rtree.RTreeG[int32]
	addresses map[string][]int32
	ranged    map[string][]int32 // the roads that have house numbers, by street

	streets, landmarks names
	states             map[string]bool
}

// NewLayer indexes features.
func NewLayer(kind Kind, features []Feature) *Layer {
	l := &Layer{Features: features, Extent: emptyBox, addresses: map[string][]int32{}, ranged: map[string][]int32{}, states: map[string]bool{}}
	for index := range features {
		feature := &features[index]
		box := feature.box()
		l.Extent = l.Extent.with(box)
		l.trees[feature.Rank].Insert(box.Min, box.Max, int32(index))
		if kind == Addresses {
			l.indexAddress(feature, int32(index))
		}
		l.indexRanges(feature, int32(index))
		l.indexNames(kind, feature, int32(index))
	}
	l.streets.at, l.landmarks.at = nil, nil
	return l
}

// within finds a rank's features whose boxes meet an area. It gives up if there are more than limit.
func (l *Layer) within(area Box, rank, limit int) (found []*Feature, all bool) {
	if l == nil {
		return nil, true
	}
	l.trees[rank].Search(area.Min, area.Max, func(_, _ [2]float64, index int32) bool {
		found = append(found, &l.Features[index])
		return len(found) <= limit
	})
	if len(found) > limit {
		return nil, false
	}
	return found, true
}

// Pack gives the layer's stored form.
func (l *Layer) Pack() ([]byte, error) {
	var packed bytes.Buffer
	zipper, _ := gzip.NewWriterLevel(&packed, gzip.BestSpeed) // the level is valid
	err := errors.Join(gob.NewEncoder(zipper).Encode(l.Features), zipper.Close())
	return packed.Bytes(), err
}

// Unpack reads what Pack gave.
func Unpack(kind Kind, packed []byte) (*Layer, error) {
	unzipper, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, err
	}
	plain, err := io.ReadAll(unzipper) // to the end, where the checksum is
	if err != nil {
		return nil, err
	}
	var features []Feature
	if err := gob.NewDecoder(bytes.NewReader(plain)).Decode(&features); err != nil {
		return nil, err
	}
	return NewLayer(kind, features), nil
}

// County is all the layers. The zero value is an empty map.
type County struct {
	// Revision counts the changes that led to it.
	Revision int
	layers   map[Kind]*Layer

	mu        sync.Mutex
	covers    map[circle]Cover
	landmarks map[circle]Landmark
	blocks    map[site]string
}

// With gives a county with one layer replaced or, if it is nil, removed.
func (c *County) With(kind Kind, layer *Layer) *County {
	layers := map[Kind]*Layer{}
	maps.Copy(layers, c.layers)
	if layers[kind] = layer; layer == nil {
		delete(layers, kind)
	}
	return &County{Revision: c.Revision + 1, layers: layers}
}

// Extent is the area that the layers cover, if there are any.
func (c *County) Extent() (Box, bool) {
	extent := emptyBox
	for _, layer := range c.layers {
		extent = extent.with(layer.Extent)
	}
	return extent, len(c.layers) > 0
}

// Admits refuses a layer that is nowhere near the others, as one with a lost minus sign is.
func (c *County) Admits(kind Kind, layer *Layer) error {
	const reachM = 100_000
	if others, found := c.With(kind, nil).Extent(); found && !others.grown(reachM).meets(layer.Extent) {
		return faultf("This file lies at latitude %.2f, longitude %.2f, over 100 km from the other layers at %.2f, %.2f. "+
			"Check its signs and the order of its axes, or remove the other layers first.",
			layer.Extent.Min[1], layer.Extent.Min[0], others.Min[1], others.Min[0])
	}
	return nil
}
