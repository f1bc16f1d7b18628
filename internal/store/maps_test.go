package store

import (
	"bytes"
	"errors"
	"testing"
)

func TestMapLayersAreKeptInPiecesAndPruned(t *testing.T) {
	ctx, s := t.Context(), openStore(t)
	layer := bytes.Repeat([]byte("\x00\xffriver"), 2*mapPieceBytes)
	if err := errors.Join(s.SaveMapLayer(ctx, "A", layer), s.SaveMapLayer(ctx, "AB", layer[:9]), s.SaveSetting(ctx, "map_tiles", 0, []byte("{}")), s.PruneMapLayers(ctx, func(id string) bool { return id == "A" })); err != nil {
		t.Fatal(err)
	}
	kept, _ := s.MapLayer(ctx, "A")
	pruned, _ := s.MapLayer(ctx, "AB")
	other, _, _ := s.Setting(ctx, "map_tiles", 0)
	if !bytes.Equal(kept, layer) || len(pruned) != 0 || other == nil {
		t.Errorf("kept %d of %d bytes, %d of the pruned layer, and the other setting is %q", len(kept), len(layer), len(pruned), other)
	}
}
