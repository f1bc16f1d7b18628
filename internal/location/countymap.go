package location

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"maps"
	"sync"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/center/switchboard"
	"github.com/answerpoint/answerpoint/internal/location/gis"
	"github.com/answerpoint/answerpoint/internal/settings"
	"github.com/answerpoint/answerpoint/internal/store"
)

const (
	tileAlarm  = "map-tiles"
	layerRetry = 30 * time.Second
)

var errMapBusy = calls.Refusal{Cause: calls.WrongState, Message: "Another map file is being loaded. Try again when it is done."}

// CountyMap holds the map's layers and fetches its tiles.
type CountyMap struct {
	board    *switchboard.Switchboard
	db       *store.Store
	settings *settings.Settings
	tiles    *gis.Tiles

	reading sync.Mutex // one file at a time, which bounds the memory used
	mu      sync.Mutex // held while the layers change
	inUse   map[gis.Kind]string
}

// NewCountyMap is empty until it runs.
func NewCountyMap(board *switchboard.Switchboard, db *store.Store, chosen *settings.Settings) *CountyMap {
	return &CountyMap{board: board, db: db, settings: chosen, tiles: gis.NewTiles(), inUse: map[gis.Kind]string{}}
}

// Run keeps the layers in memory the same as those stored.
func (m *CountyMap) Run(ctx context.Context) {
	for {
		stale := m.settings.Stale()
		m.catchUp(ctx)
		select {
		case <-ctx.Done():
			return
		case <-stale:
		case <-time.After(layerRetry):
		}
	}
}

func (m *CountyMap) catchUp(ctx context.Context) {
	m.mu.Lock()
	defer m.mu.Unlock()
	for _, kind := range gis.Kinds() {
		id := m.settings.MapLayers.Get()[kind].ID
		if id == m.inUse[kind] {
			continue
		}
		if layer, err := m.stored(ctx, kind, id); err == nil {
			m.use(kind, id, layer)
		} else if ctx.Err() == nil {
			slog.Error("cannot read a map layer", "layer", kind, "error", err)
			m.board.Post(calls.AlarmRaised{Key: layerAlarm(kind), Severity: calls.Minor, Text: "Map layer cannot be read: " + kind.Title()})
		}
	}
}

func layerAlarm(kind gis.Kind) string { return "map-" + string(kind) }

func (m *CountyMap) stored(ctx context.Context, kind gis.Kind, id string) (*gis.Layer, error) {
	if id == "" {
		return nil, nil
	}
	packed, err := m.db.MapLayer(ctx, id)
	if err != nil {
		return nil, err
	}
	return gis.Unpack(kind, packed)
}

func (m *CountyMap) use(kind gis.Kind, id string, layer *gis.Layer) {
	m.inUse[kind] = id
	m.settings.UseCounty(m.settings.County().With(kind, layer))
	m.clear(layerAlarm(kind))
}

func (m *CountyMap) clear(alarm string) {
	if _, raised := m.board.Floor().Alarms[alarm]; raised {
		m.board.Post(calls.AlarmCleared{Key: alarm})
	}
}

// Load replaces a layer with a GeoJSON file. If anything goes wrong, the old layer stays.
func (m *CountyMap) Load(ctx context.Context, kind gis.Kind, name string, file io.Reader, by string) error {
	if !m.reading.TryLock() {
		return errMapBusy
	}
	defer m.reading.Unlock()
	layer, notes, err := gis.Read(kind, file)
	if err != nil {
		return err
	}
	packed, err := layer.Pack()
	if err != nil {
		return err
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	if err := m.settings.County().Admits(kind, layer); err != nil {
		return err
	}
	entry := settings.MapLayer{ID: rand.Text(), File: name, Features: len(layer.Features), Notes: notes, By: by, At: time.Now()}
	if err := m.db.SaveMapLayer(ctx, entry.ID, packed); err != nil {
		return err
	}
	return m.replace(ctx, kind, entry, layer)
}

// Remove takes a layer away.
func (m *CountyMap) Remove(ctx context.Context, kind gis.Kind) error {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.replace(ctx, kind, settings.MapLayer{}, nil)
}

func (m *CountyMap) replace(ctx context.Context, kind gis.Kind, entry settings.MapLayer, layer *gis.Layer) error {
	var keep []string
	err := m.settings.MapLayers.Change(ctx, func(old map[gis.Kind]settings.MapLayer, _ int64) (map[gis.Kind]settings.MapLayer, error) {
		layers := map[gis.Kind]settings.MapLayer{}
		maps.Copy(layers, old)
		if layers[kind] = entry; layer == nil {
			delete(layers, kind)
		}
		for _, kept := range layers {
			keep = append(keep, kept.ID)
		}
		return layers, nil
	})
	if err != nil {
		return err
	}
	m.use(kind, entry.ID, layer)
	if err := m.db.PruneMapLayers(ctx, keep); err != nil {
		slog.Warn("cannot delete an old map layer; the next change will", "error", err)
	}
	return nil
}

// UseTiles names the tile server or, with no address, does without one.
func (m *CountyMap) UseTiles(ctx context.Context, server settings.TileServer) error {
	if server.Address != "" {
		if err := gis.CheckTileAddress(server.Address); err != nil {
			return err
		}
	}
	err := m.settings.MapTiles.Change(ctx, func(settings.TileServer, int64) (settings.TileServer, error) { return server, nil })
	if err == nil {
		m.clear(tileAlarm)
	}
	return err
}

// Tile fetches a picture from the tile server.
func (m *CountyMap) Tile(ctx context.Context, z, x, y int) (picture []byte, mediaType string, err error) {
	server := m.settings.MapTiles.Get()
	picture, mediaType, err = m.tiles.Fetch(ctx, server.Address, z, x, y)
	switch {
	case err == nil:
		m.clear(tileAlarm)
	case !errors.Is(err, gis.ErrNoTile) && ctx.Err() == nil && server == m.settings.MapTiles.Get():
		m.board.Post(calls.AlarmRaised{Key: tileAlarm, Severity: calls.Minor, Text: fmt.Sprint("The map's tile server ", err)})
	}
	return picture, mediaType, err
}
