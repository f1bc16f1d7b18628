package location

import (
	"context"
	"crypto/rand"
	"fmt"
	"io"
	"log/slog"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/location/gis"
	"github.com/answerpoint/answerpoint/internal/settings"
	"github.com/answerpoint/answerpoint/internal/store"
)

const (
	triedCalls   = 500
	maxFileName  = 120
	layerIDStamp = "20060102150405"
	// savingTime is how long another process may take between a layer's first piece and its entry.
	savingTime = time.Hour
)

// MapLayers reads and stores the map's layers, for the server and for the command line.
type MapLayers struct {
	DB       *store.Store
	Settings *settings.Settings
}

// MapFile is a file to make a layer of.
type MapFile struct {
	Kind    gis.Kind
	Name    string
	Content *io.SectionReader
	// Choice is what a person has chosen for it, which is remembered for the next. With none, it is read as the last one was.
	Choice *gis.Choice
	// Afresh passes over what was chosen for earlier files.
	Afresh bool
}

// MapFileName makes a file's name fit to show.
func MapFileName(name string) (string, error) {
	return settings.CleanLabel("The file's name", fmt.Sprintf("%.*s", maxFileName, strings.ToValidUTF8(name, "?")), maxFileName)
}

// LoadedLayer words a load for the audit trail.
func LoadedLayer(kind gis.Kind, name string) string {
	return fmt.Sprintf("Loaded the map layer %s from %s", kind.Title(), name)
}

// Read makes a layer for a county, and changes nothing. The reading is there even if the file is refused.
func (m MapLayers) Read(ctx context.Context, county *gis.County, file MapFile) (*gis.Reading, error) {
	var chosen, earlier gis.Choice
	if file.Choice != nil {
		chosen = *file.Choice
	}
	if remembered := m.Settings.MapLayers.Get()[file.Kind].Choice; remembered != nil && !file.Afresh {
		earlier = *remembered
	}
	reading, err := gis.Import(ctx, file.Kind, file.Content, chosen, earlier)
	if err == nil {
		err = county.Admits(file.Kind, reading.Layer)
	}
	return reading, err
}

// Try says how a reading would do on the last calls.
func (m MapLayers) Try(ctx context.Context, county *gis.County, reading *gis.Reading) (gis.Trial, error) {
	recent, err := m.DB.CallsBefore(ctx, time.Now(), triedCalls)
	return county.Try(reading.Kind, reading.Layer, slices.DeleteFunc(recent, func(call *calls.Call) bool { return call.Kind != calls.Emergency })), err
}

// County reads the stored layers, for a process that does not hold them. One that cannot be read is left out, so that it can be replaced.
func (m MapLayers) County(ctx context.Context) *gis.County {
	county := &gis.County{}
	for kind, entry := range m.Settings.MapLayers.Get() {
		if layer, err := m.stored(ctx, kind, entry.ID); err == nil {
			county = county.With(kind, layer)
		} else {
			slog.Warn("cannot read a map layer", "layer", kind, "error", err)
		}
	}
	return county
}

func (m MapLayers) stored(ctx context.Context, kind gis.Kind, id string) (*gis.Layer, error) {
	if id == "" {
		return nil, nil
	}
	packed, err := m.DB.MapLayer(ctx, id)
	if err != nil {
		return nil, err
	}
	return gis.Unpack(kind, packed)
}

// Save stores a reading in place of its layer. If anything goes wrong, the old layer stays.
func (m MapLayers) Save(ctx context.Context, file MapFile, reading *gis.Reading, by string) (id string, err error) {
	packed, err := reading.Layer.Pack()
	if err != nil {
		return "", err
	}
	now := time.Now()
	entry := settings.MapLayer{ID: now.UTC().Format(layerIDStamp) + rand.Text(), File: file.Name, Features: len(reading.Layer.Features), Notes: reading.Notes, By: by, At: now}
	if file.Choice != nil || reading.Remembered {
		entry.Choice = &reading.Choice
	}
	if err := m.DB.SaveMapLayer(ctx, entry.ID, packed); err != nil {
		return "", err
	}
	return entry.ID, m.enter(ctx, file.Kind, entry)
}

// enter names a kind's layer or, with an empty entry, takes it away.
func (m MapLayers) enter(ctx context.Context, kind gis.Kind, entry settings.MapLayer) error {
	var replaced string
	err := m.Settings.MapLayers.Change(ctx, func(old map[gis.Kind]settings.MapLayer, _ int64) (map[gis.Kind]settings.MapLayer, error) {
		layers := map[gis.Kind]settings.MapLayer{}
		maps.Copy(layers, old)
		if replaced, layers[kind] = old[kind].ID, entry; entry.ID == "" {
			delete(layers, kind)
		}
		return layers, nil
	})
	if err != nil {
		return err
	}
	if err := m.prune(ctx, replaced); err != nil {
		slog.Warn("cannot delete an old map layer; a later change will", "error", err)
	}
	return nil
}

// prune spares a young layer that has no entry, since the server and a command may be saving at once.
func (m MapLayers) prune(ctx context.Context, replaced string) error {
	entries := slices.Collect(maps.Values(m.Settings.MapLayers.Get()))
	return m.DB.PruneMapLayers(ctx, func(id string) bool {
		begun, _ := time.Parse(layerIDStamp, id[:min(len(id), len(layerIDStamp))]) // an ID with no stamp is old
		return id != replaced && time.Since(begun) < savingTime || slices.ContainsFunc(entries, func(entry settings.MapLayer) bool { return entry.ID == id })
	})
}
