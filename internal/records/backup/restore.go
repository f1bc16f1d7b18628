package backup

import (
	"archive/zip"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/answerpoint/answerpoint/internal/store"
)

// lostAndFound is at the top of a disk that is otherwise empty.
const lostAndFound = "lost+found"

// Restore unpacks a backup into a data folder that is empty or missing, so that it can never destroy anything.
// A damaged backup leaves the folder empty. It gives the number of files.
func Restore(ctx context.Context, source, dataDir string, progress Progress) (int, error) {
	archive, err := zip.OpenReader(source)
	if errors.Is(err, zip.ErrFormat) {
		return 0, fmt.Errorf("%s is not a backup, or has been cut short", source)
	}
	if err != nil {
		return 0, err
	}
	defer archive.Close()
	if archive.Comment != mark || !slices.ContainsFunc(archive.File, func(f *zip.File) bool { return f.Name == store.FileName }) {
		return 0, fmt.Errorf("%s is not a backup that this release can read", source)
	}
	if err := makeEmpty(dataDir); err != nil {
		return 0, err
	}
	scratch, err := os.MkdirTemp(dataDir, ".restore-") // inside, since the folder may be a disk of its own
	if err != nil {
		return 0, err
	}
	defer os.RemoveAll(scratch)
	copied := &tally{canceled: ctx.Err, report: progress}
	for _, file := range archive.File {
		copied.total += int64(file.UncompressedSize64)
	}
	for _, file := range archive.File {
		if err := errors.Join(ctx.Err(), unpack(file, scratch, copied)); err != nil {
			return 0, fmt.Errorf("restoring %q: %w", file.Name, err)
		}
	}
	return len(archive.File), moveUp(scratch, dataDir)
}

func makeEmpty(dataDir string) error {
	if err := os.MkdirAll(dataDir, 0o700); err != nil {
		return err
	}
	entries, err := os.ReadDir(dataDir)
	if slices.ContainsFunc(entries, func(entry fs.DirEntry) bool { return entry.Name() != lostAndFound }) {
		return fmt.Errorf("the data folder %s is not empty: stop the server and move the folder aside first", dataDir)
	}
	return err
}

func unpack(packed *zip.File, dir string, copied *tally) error {
	if !filepath.IsLocal(packed.Name) {
		return errors.New("the name leads out of the data folder")
	}
	content, err := packed.Open()
	if err != nil {
		return err
	}
	defer content.Close()
	path := filepath.Join(dir, packed.Name)
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	file, err := os.OpenFile(path, os.O_CREATE|os.O_EXCL|os.O_WRONLY, 0o600)
	if err != nil {
		return err
	}
	if _, err = io.Copy(file, io.TeeReader(content, copied)); errors.Is(err, zip.ErrChecksum) {
		err = errors.New("the backup is damaged")
	}
	return errors.Join(err, file.Sync(), file.Close(), os.Chtimes(path, packed.Modified, packed.Modified))
}

func moveUp(scratch, dataDir string) error {
	entries, err := os.ReadDir(scratch)
	if err != nil {
		return err
	}
	if _, err := os.Stat(filepath.Join(dataDir, store.FileName)); err == nil {
		return errors.New("a server has started on the data folder meanwhile, so nothing was restored")
	}
	for _, entry := range entries {
		if err := os.Rename(filepath.Join(scratch, entry.Name()), filepath.Join(dataDir, entry.Name())); err != nil {
			return err
		}
	}
	return syncFolder(dataDir)
}
