// Package backup copies a data folder to one zip file while the server runs, and back again.
package backup

import (
	"archive/zip"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/answerpoint/answerpoint/internal/store"
)

// mark is the zip's comment, which tells a backup from any other zip.
const mark = "Answerpoint backup 1"

// Progress is told how many bytes have been copied, and of how many.
type Progress func(done, total int64)

// tally counts the bytes that pass it, and stops a copy that has been canceled.
type tally struct {
	canceled    func() error
	report      Progress
	done, total int64
}

func (t *tally) Write(data []byte) (int, error) {
	t.done += int64(len(data))
	t.report(t.done, t.total)
	return len(data), t.canceled()
}

// Write backs a data folder up to a new file, which appears only once it is whole. It gives the number of files.
func Write(ctx context.Context, dataDir, target string, progress Progress) (int, error) {
	if exists(target) {
		return 0, fmt.Errorf("%s exists already", target)
	}
	scratch, err := os.MkdirTemp(filepath.Dir(target), ".backup-")
	if err != nil {
		return 0, fmt.Errorf("cannot write in the folder %s: %w", filepath.Dir(target), errors.Unwrap(err))
	}
	defer os.RemoveAll(scratch)
	// The database goes first, so that each call in it has at least as much of its recording.
	database := filepath.Join(scratch, store.FileName)
	if err := copyDatabase(ctx, dataDir, database); err != nil {
		return 0, err
	}
	file, err := os.OpenFile(filepath.Join(scratch, "partial"), os.O_CREATE|os.O_WRONLY, 0o600)
	if err != nil {
		return 0, err
	}
	p := &packer{zip: zip.NewWriter(file), copied: tally{canceled: ctx.Err, report: progress}}
	if p.destination, err = os.Stat(filepath.Dir(target)); err == nil {
		err = p.pack(ctx, database, dataDir)
	}
	if err := errors.Join(err, file.Sync(), file.Close()); err != nil {
		return 0, err
	}
	if err := os.Rename(file.Name(), target); err != nil {
		return 0, err
	}
	return p.files, syncFolder(filepath.Dir(target))
}

func copyDatabase(ctx context.Context, dataDir, to string) error {
	db, err := store.OpenExisting(ctx, dataDir)
	if err != nil {
		return err
	}
	return errors.Join(db.CopyTo(ctx, to), db.Close())
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

func syncFolder(dir string) error {
	folder, err := os.Open(dir)
	if err != nil {
		return err
	}
	return errors.Join(folder.Sync(), folder.Close())
}

type packer struct {
	zip         *zip.Writer
	destination fs.FileInfo // the folder that the backup goes to
	found       []member
	copied      tally
	files       int
}

// member is a file as it was when the folder was listed.
type member struct {
	source, name string
	size         int64
	modified     time.Time
}

func (p *packer) pack(ctx context.Context, database, dataDir string) error {
	if err := p.add(ctx, database, store.FileName, nil); err != nil {
		return err
	}
	if err := p.add(ctx, dataDir, "", nil); err != nil {
		return err
	}
	for _, file := range p.found {
		if err := p.copyFile(file); err != nil && !expired(file.source, err) {
			return err
		}
	}
	return errors.Join(p.zip.SetComment(mark), p.zip.Close())
}

// add follows links, since recordings may well be kept on another disk.
func (p *packer) add(ctx context.Context, source, name string, above []fs.FileInfo) error {
	info, err := os.Stat(source)
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case err != nil:
	case info.IsDir():
		err = p.addFolder(ctx, source, name, info, above)
	case info.Mode().IsRegular():
		p.found = append(p.found, member{source, name, info.Size(), info.ModTime()})
		p.copied.total += info.Size()
	}
	if expired(source, err) {
		return nil
	}
	return err
}

// expired tells a file that has gone meanwhile from a link that leads nowhere, which may be a disk that is not mounted.
func expired(source string, err error) bool { return errors.Is(err, fs.ErrNotExist) && !exists(source) }

func (p *packer) addFolder(ctx context.Context, source, name string, info fs.FileInfo, above []fs.FileInfo) error {
	if os.SameFile(info, p.destination) {
		return errors.New("a backup cannot be written inside the data folder")
	}
	if slices.ContainsFunc(above, func(outer fs.FileInfo) bool { return os.SameFile(info, outer) }) {
		return fmt.Errorf("%s is a link to a folder that holds it", source)
	}
	entries, err := os.ReadDir(source)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		inner := path.Join(name, entry.Name())
		if inner == store.FileName || strings.HasPrefix(inner, store.FileName+"-") || inner == lostAndFound {
			continue
		}
		if err := p.add(ctx, filepath.Join(source, entry.Name()), inner, append(above, info)); err != nil {
			return err
		}
	}
	return nil
}

// copyFile takes a file that is growing as far as it had come.
func (p *packer) copyFile(m member) error {
	file, err := os.Open(m.source)
	if err != nil {
		return err
	}
	defer file.Close()
	// Compressing would take the processor from live calls.
	entry, err := p.zip.CreateHeader(&zip.FileHeader{Name: m.name, Method: zip.Store, Modified: m.modified})
	if err != nil {
		return err
	}
	p.files++
	_, err = io.Copy(entry, io.TeeReader(io.LimitReader(file, m.size), &p.copied))
	return err
}
