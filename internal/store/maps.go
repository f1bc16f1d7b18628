package store

import (
	"context"
	"database/sql"
	"encoding/base64"
	"fmt"
	"slices"
)

// mapPieceBytes keeps each write short, since the journal waits behind it.
const mapPieceBytes = 96 << 10

// PaceBulk sets what a large write does between its pieces. Call it before the store is shared.
func (s *Store) PaceBulk(wait func(context.Context)) { s.paceBulk = wait }

// SaveMapLayer keeps a packed layer, in pieces, among the settings.
func (s *Store) SaveMapLayer(ctx context.Context, id string, packed []byte) error {
	index := 0
	for piece := range slices.Chunk(packed, mapPieceBytes) {
		if err := s.SaveSetting(ctx, fmt.Sprintf("map/%s/%06d", id, index), 0, fmt.Appendf(nil, "%q", base64.StdEncoding.EncodeToString(piece))); err != nil {
			return err
		}
		s.paceBulk(ctx)
		index++
	}
	return nil
}

// MapLayer gives what SaveMapLayer kept.
func (s *Store) MapLayer(ctx context.Context, id string) ([]byte, error) {
	pieces, err := list(ctx, s, func(rows *sql.Rows) ([]byte, error) {
		var text string
		if err := rows.Scan(&text); err != nil {
			return nil, err
		}
		return base64.StdEncoding.DecodeString(text)
	}, `SELECT trim(value, '"') FROM settings WHERE name GLOB ? ORDER BY name`, "map/"+id+"/*")
	return slices.Concat(pieces...), err
}

// PruneMapLayers deletes every layer but those to keep, if there are any.
func (s *Store) PruneMapLayers(ctx context.Context, keep func(id string) bool) error {
	names, err := list(ctx, s, func(rows *sql.Rows) (name string, err error) {
		err = rows.Scan(&name)
		return name, err
	}, `SELECT name FROM settings WHERE name GLOB 'map/*/[0-9][0-9][0-9][0-9][0-9][0-9]'`)
	for _, name := range names {
		if id := name[len("map/") : len(name)-len("/000000")]; err == nil && (keep == nil || !keep(id)) {
			err = s.changeOne(ctx, ErrNotFound, `DELETE FROM settings WHERE name = ?`, name)
			s.paceBulk(ctx)
		}
	}
	return err
}
