package backup

import (
	"archive/zip"
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/internal/store"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func refused(t *testing.T, words string) func(int, error) {
	return func(_ int, err error) {
		t.Helper()
		if err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("got %v, want %q", err, words)
		}
	}
}

var files = []string{"call-detail/2026-01-02.txt", "reports/daily.csv", "recordings/2026-01-02/one.rec"}

// backedUp makes a data folder whose recordings are on another disk, and backs it up with its database open.
func backedUp(t *testing.T) (dataDir, target string) {
	dataDir, target = t.TempDir(), filepath.Join(t.TempDir(), "backup.zip")
	db, err := store.Open(t.Context(), dataDir)
	must(t, err)
	t.Cleanup(func() { must(t, db.Close()) })
	must(t, db.PlaceLegalHold(t.Context(), store.LegalHold{Call: "one"}))
	must(t, os.Symlink(t.TempDir(), filepath.Join(dataDir, "recordings")))
	for _, name := range files {
		must(t, os.MkdirAll(filepath.Dir(filepath.Join(dataDir, name)), 0o700))
		must(t, os.WriteFile(filepath.Join(dataDir, name), []byte("text of "+name), 0o600))
	}
	_, err = Write(t.Context(), dataDir, target, unwatched)
	must(t, err)
	return dataDir, target
}

func TestTheWholeFolderComesBack(t *testing.T) {
	_, target := backedUp(t)
	restored := filepath.Join(t.TempDir(), "new")
	if count, err := Restore(t.Context(), target, restored, unwatched); err != nil || count != len(files)+1 {
		t.Fatalf("%d files: %v", count, err)
	}
	for _, name := range files {
		if text, err := os.ReadFile(filepath.Join(restored, name)); string(text) != "text of "+name {
			t.Errorf("%s reads %q: %v", name, text, err)
		}
	}
	for _, path := range []string{target, filepath.Join(restored, store.FileName)} {
		if info, err := os.Stat(path); err != nil || info.Mode().Perm() != 0o600 {
			t.Errorf("%s is not private: %v", path, err)
		}
	}
	db, err := store.OpenExisting(t.Context(), restored)
	must(t, err)
	defer db.Close()
	_, err = db.LegalHold(t.Context(), "one")
	must(t, err)
}

func TestBackupRefusesMistakes(t *testing.T) {
	dataDir, target := backedUp(t)
	refused(t, "exists already")(Write(t.Context(), dataDir, target, unwatched))
	refused(t, "inside the data folder")(Write(t.Context(), dataDir, filepath.Join(dataDir, "reports", "backup.zip"), unwatched))
	refused(t, "cannot write in the folder")(Write(t.Context(), dataDir, filepath.Join(t.TempDir(), "unmounted", "backup.zip"), unwatched))
	refused(t, "has no database")(Write(t.Context(), t.TempDir(), target+"2", unwatched))
	link := filepath.Join(dataDir, "link")
	must(t, os.Symlink(dataDir, link))
	refused(t, "a folder that holds it")(Write(t.Context(), dataDir, target+"2", unwatched))
	must(t, os.Remove(link))
	must(t, os.Symlink(filepath.Join(dataDir, "unmounted"), link))
	refused(t, "no such file")(Write(t.Context(), dataDir, target+"2", unwatched))
	if left, _ := os.ReadDir(filepath.Dir(target)); len(left) != 1 {
		t.Errorf("failed backups left %v", left)
	}
}

func zipOf(t *testing.T, comment string, names ...string) []byte {
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for _, name := range names {
		_, err := archive.Create(name)
		must(t, err)
	}
	must(t, archive.SetComment(comment))
	must(t, archive.Close())
	return data.Bytes()
}

func TestRestoreDestroysNothingAndLeavesNoHalf(t *testing.T) {
	dataDir, target := backedUp(t)
	refused(t, "is not empty")(Restore(t.Context(), target, dataDir, unwatched))
	whole, err := os.ReadFile(target)
	must(t, err)
	for words, data := range map[string][]byte{
		"cut short":              whole[:len(whole)/2],
		"damaged":                bytes.Replace(whole, []byte("text of reports"), []byte("TEXT of reports"), 1),
		"not a backup":           zipOf(t, "", store.FileName),
		"out of the data folder": zipOf(t, mark, store.FileName, "../../outside"),
	} {
		empty := t.TempDir()
		must(t, os.WriteFile(target, data, 0o600))
		refused(t, words)(Restore(t.Context(), target, empty, unwatched))
		if left, _ := os.ReadDir(empty); len(left) > 0 {
			t.Errorf("%s: left %v", words, left)
		}
	}
}

func unwatched(_, _ int64) {}

func TestProgressRisesToTheTotal(t *testing.T) {
	dataDir, target := t.TempDir(), filepath.Join(t.TempDir(), "backup.zip")
	db, err := store.Open(t.Context(), dataDir)
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	var steps, last, whole int64
	watch := func(done, total int64) { steps, last, whole = steps+1, done, total }
	if _, err := Write(t.Context(), dataDir, target, watch); err != nil || steps < 2 || last != whole {
		t.Errorf("backup: %d steps to %d of %d, %v", steps, last, whole, err)
	}
	steps = 0
	if _, err := Restore(t.Context(), target, t.TempDir(), watch); err != nil || steps < 2 || last != whole {
		t.Errorf("restore: %d steps to %d of %d, %v", steps, last, whole, err)
	}
}
