package location

import (
	"errors"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/internal/location/gis"
	"github.com/answerpoint/answerpoint/internal/settings"
	"github.com/answerpoint/answerpoint/internal/store"
)

func TestSavingALayerDeletesTheOldButNotOneThatACommandIsSaving(t *testing.T) {
	ctx := t.Context()
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	db, err := store.Open(ctx, t.TempDir())
	must(err)
	defer db.Close()
	all, err := settings.Load(ctx, db)
	must(err)
	stamped := func(age time.Duration) string { return time.Now().Add(-age).UTC().Format(layerIDStamp) + "A" }
	saving, abandoned := stamped(time.Minute), stamped(2*savingTime)
	must(errors.Join(db.SaveMapLayer(ctx, saving, []byte("x")), db.SaveMapLayer(ctx, abandoned, []byte("x")), db.SaveMapLayer(ctx, "UNSTAMPED", []byte("x"))))

	const text = "lon,lat,address\n-72.57,44.26,22 Mill St\n"
	layers, file := MapLayers{db, all}, MapFile{Kind: gis.Addresses, Content: io.NewSectionReader(strings.NewReader(text), 0, int64(len(text)))}
	reading, err := layers.Read(ctx, all.County(), file)
	must(err)
	replaced, err := layers.Save(ctx, file, reading, "admin")
	must(err)
	current, err := layers.Save(ctx, file, reading, "admin")
	must(err)
	for id, want := range map[string]bool{saving: true, current: true, abandoned: false, replaced: false, "UNSTAMPED": false} {
		if packed, err := db.MapLayer(ctx, id); err != nil || (len(packed) > 0) != want {
			t.Errorf("%s: got %d bytes, %v", id, len(packed), err)
		}
	}
}
