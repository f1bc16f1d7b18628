package location

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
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

// CountyMap holds the map's layers and fetches its tiles.
type CountyMap struct {
	board    *switchboard.Switchboard
	layers   MapLayers
	settings *settings.Settings
	tiles    *gis.Tiles

	reading sync.Mutex // one file at a time, which bounds the memory used
	upload  *mapUpload // under reading

	mu    sync.Mutex // held while the layers change
	inUse map[gis.Kind]string
}

// NewCountyMap is empty until it runs.
func NewCountyMap(board *switchboard.Switchboard, db *store.Store, chosen *settings.Settings) *CountyMap {
	return &CountyMap{board: board, layers: MapLayers{db, chosen}, settings: chosen, tiles: gis.NewTiles(), inUse: map[gis.Kind]string{}}
}

// Run keeps the layers in memory the same as those stored.
func (m *CountyMap) Run(ctx context.Context) {
	defer m.expireUpload(0)
	for {
		stale := m.settings.Stale()
		m.catchUp(ctx)
		select {
		case <-ctx.Done():
			return
		case <-stale:
		case <-time.After(layerRetry):
			m.expireUpload(uploadLife)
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
		if layer, err := m.layers.stored(ctx, kind, id); err == nil {
			m.use(kind, id, layer)
		} else if ctx.Err() == nil {
			slog.Error("cannot read a map layer", "layer", kind, "error", err)
			m.board.Post(calls.AlarmRaised{Key: layerAlarm(kind), Severity: calls.Minor, Text: "Map layer cannot be read: " + kind.Title()})
		}
	}
}

func layerAlarm(kind gis.Kind) string { return "map-" + string(kind) }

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

// Remove takes a layer away.
func (m *CountyMap) Remove(ctx context.Context, kind gis.Kind) error {
	m.mu.Lock()
	defer m.mu.Unlock()
	err := m.layers.enter(ctx, kind, settings.MapLayer{})
	if err == nil {
		m.use(kind, "", nil)
	}
	return err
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
