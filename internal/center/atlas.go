package center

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
)

const (
	tileAlarm  = "map-tiles"
	layerRetry = 30 * time.Second
)

var errMapBusy = calls.Refusal{Cause: calls.WrongState, Message: "Another map file is being loaded. Try again when it is done."}

// Atlas holds the county's map.
type Atlas struct {
	center *Center
	tiles  *gis.Tiles

	reading sync.Mutex // one file at a time, which bounds the memory used
	mu      sync.Mutex // held while the layers change
	inUse   map[gis.Kind]string
}

func newAtlas(_ context.Context, c *Center) (*Atlas, error) {
	return &Atlas{center: c, tiles: gis.NewTiles(), inUse: map[gis.Kind]string{}}, nil
}

// run keeps the layers in memory the same as those stored.
func (a *Atlas) run(ctx context.Context) {
	for {
		stale := a.center.Settings.Stale()
		a.catchUp(ctx)
		select {
		case <-ctx.Done():
			return
		case <-stale:
		case <-time.After(layerRetry):
		}
	}
}

func (*Atlas) react(switchboard.Change) {}

func (a *Atlas) catchUp(ctx context.Context) {
	a.mu.Lock()
	defer a.mu.Unlock()
	for _, kind := range gis.Kinds() {
		id := a.center.Settings.MapLayers.Get()[kind].ID
		if id == a.inUse[kind] {
			continue
		}
		if layer, err := a.stored(ctx, kind, id); err == nil {
			a.use(kind, id, layer)
		} else if ctx.Err() == nil {
			slog.Error("cannot read a map layer", "layer", kind, "error", err)
			a.center.Board.Post(calls.AlarmRaised{Key: layerAlarm(kind), Severity: calls.Minor, Text: "Map layer cannot be read: " + kind.Title()})
		}
	}
}

func layerAlarm(kind gis.Kind) string { return "map-" + string(kind) }

func (a *Atlas) stored(ctx context.Context, kind gis.Kind, id string) (*gis.Layer, error) {
	if id == "" {
		return nil, nil
	}
	packed, err := a.center.Store.MapLayer(ctx, id)
	if err != nil {
		return nil, err
	}
	return gis.Unpack(kind, packed)
}

func (a *Atlas) use(kind gis.Kind, id string, layer *gis.Layer) {
	a.inUse[kind] = id
	a.center.Settings.UseCounty(a.center.Settings.County().With(kind, layer))
	a.clear(layerAlarm(kind))
}

func (a *Atlas) clear(alarm string) {
	if _, raised := a.center.Board.Floor().Alarms[alarm]; raised {
		a.center.Board.Post(calls.AlarmCleared{Key: alarm})
	}
}

// Load replaces a layer with a GeoJSON file. If anything goes wrong, the old layer stays.
func (a *Atlas) Load(ctx context.Context, kind gis.Kind, name string, file io.Reader, by string) error {
	if !a.reading.TryLock() {
		return errMapBusy
	}
	defer a.reading.Unlock()
	layer, notes, err := gis.Read(kind, file)
	if err != nil {
		return err
	}
	packed, err := layer.Pack()
	if err != nil {
		return err
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	if err := a.center.Settings.County().Admits(kind, layer); err != nil {
		return err
	}
	entry := settings.MapLayer{ID: rand.Text(), File: name, Features: len(layer.Features), Notes: notes, By: by, At: time.Now()}
	if err := a.center.Store.SaveMapLayer(ctx, entry.ID, packed); err != nil {
		return err
	}
	return a.replace(ctx, kind, entry, layer)
}

// Remove takes a layer away.
func (a *Atlas) Remove(ctx context.Context, kind gis.Kind) error {
	a.mu.Lock()
	defer a.mu.Unlock()
	return a.replace(ctx, kind, settings.MapLayer{}, nil)
}

func (a *Atlas) replace(ctx context.Context, kind gis.Kind, entry settings.MapLayer, layer *gis.Layer) error {
	var keep []string
	err := a.center.Settings.MapLayers.Change(ctx, func(old map[gis.Kind]settings.MapLayer, _ int64) (map[gis.Kind]settings.MapLayer, error) {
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
	a.use(kind, entry.ID, layer)
	if err := a.center.Store.PruneMapLayers(ctx, keep); err != nil {
		slog.Warn("cannot delete an old map layer; the next change will", "error", err)
	}
	return nil
}

// UseTiles names the tile server or, with no address, does without one.
func (a *Atlas) UseTiles(ctx context.Context, server settings.TileServer) error {
	if server.Address != "" {
		if err := gis.CheckTileAddress(server.Address); err != nil {
			return err
		}
	}
	err := a.center.Settings.MapTiles.Change(ctx, func(settings.TileServer, int64) (settings.TileServer, error) { return server, nil })
	if err == nil {
		a.clear(tileAlarm)
	}
	return err
}

// Tile fetches a picture from the tile server.
func (a *Atlas) Tile(ctx context.Context, z, x, y int) (picture []byte, mediaType string, err error) {
	server := a.center.Settings.MapTiles.Get()
	picture, mediaType, err = a.tiles.Fetch(ctx, server.Address, z, x, y)
	switch {
	case err == nil:
		a.clear(tileAlarm)
	case !errors.Is(err, gis.ErrNoTile) && ctx.Err() == nil && server == a.center.Settings.MapTiles.Get():
		a.center.Board.Post(calls.AlarmRaised{Key: tileAlarm, Severity: calls.Minor, Text: fmt.Sprint("The map's tile server ", err)})
	}
	return picture, mediaType, err
}
