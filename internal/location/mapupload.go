package location

import (
	"context"
	"crypto/rand"
	"io"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/location/gis"
	"github.com/answerpoint/answerpoint/internal/location/gis/mapfile"
)

const uploadLife = time.Hour

var (
	errMapBusy = calls.Refusal{Cause: calls.WrongState, Message: "Another map file is being loaded. Try again when it is done."}
	// ErrUploadGone means that the file of a preview is no longer held.
	ErrUploadGone = calls.Refusal{Cause: calls.WrongState, Message: "That file is no longer held for its preview. Choose it again."}
)

// mapUpload is the one file that waits for an admin to finish with its preview.
type mapUpload struct {
	id, name string
	kind     gis.Kind
	content  *mapfile.Scratch
	at       time.Time
}

// MapPreview is what a file would do. Only its Name and Reading are there if it is refused.
type MapPreview struct {
	Name    string
	Reading *gis.Reading
	Trial   gis.Trial
}

// alone runs work unless another file is being read, which bounds the memory used.
func (m *CountyMap) alone(work func() error) error {
	if !m.reading.TryLock() {
		return errMapBusy
	}
	defer m.reading.Unlock()
	return work()
}

// Load replaces a layer with a file, at once. If anything goes wrong, the old layer stays.
func (m *CountyMap) Load(ctx context.Context, kind gis.Kind, name string, file io.Reader, by string) error {
	return m.alone(func() error {
		content, err := mapfile.Keep(file)
		if err != nil {
			return err
		}
		defer content.Close()
		return m.load(ctx, MapFile{Kind: kind, Name: name, Content: content.SectionReader}, by)
	})
}

func (m *CountyMap) load(ctx context.Context, file MapFile, by string) error {
	reading, err := m.layers.Read(ctx, m.settings.County(), file)
	if err != nil {
		return err
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	id, err := m.layers.Save(ctx, file, reading, by)
	if err == nil {
		m.use(file.Kind, id, reading.Layer)
	}
	return err
}

// Hold keeps a file for Preview and Confirm, in place of any other.
func (m *CountyMap) Hold(kind gis.Kind, name string, file io.Reader) (id string, err error) {
	err = m.alone(func() error {
		content, err := mapfile.Keep(file)
		if err == nil {
			m.dropUpload()
			id = rand.Text()
			m.upload = &mapUpload{id, name, kind, content, time.Now()}
		}
		return err
	})
	return id, err
}

func (m *CountyMap) dropUpload() {
	if m.upload != nil {
		_ = m.upload.content.Close() // it was only read
		m.upload = nil
	}
}

// expireUpload does not wait for a reading, and is tried again soon.
func (m *CountyMap) expireUpload(life time.Duration) {
	if m.reading.TryLock() {
		defer m.reading.Unlock()
		if m.upload != nil && time.Since(m.upload.at) >= life {
			m.dropUpload()
		}
	}
}

// withUpload goes by a choice alone if it names fields, since a preview's form names them all.
func (m *CountyMap) withUpload(kind gis.Kind, id string, choice gis.Choice, work func(MapFile) error) error {
	return m.alone(func() error {
		if m.upload == nil || m.upload.id != id || m.upload.kind != kind {
			return ErrUploadGone
		}
		return work(MapFile{kind, m.upload.name, m.upload.content.SectionReader, &choice, len(choice.Fields) > 0})
	})
}

// Preview reads the file that is held, and changes nothing.
func (m *CountyMap) Preview(ctx context.Context, kind gis.Kind, id string, choice gis.Choice) (preview MapPreview, err error) {
	err = m.withUpload(kind, id, choice, func(file MapFile) (err error) {
		county := m.settings.County()
		preview.Name = file.Name
		if preview.Reading, err = m.layers.Read(ctx, county, file); err == nil {
			preview.Trial, err = m.layers.Try(ctx, county, preview.Reading)
		}
		return err
	})
	return preview, err
}

// Confirm loads the file that is held, and remembers the choice.
func (m *CountyMap) Confirm(ctx context.Context, kind gis.Kind, id string, choice gis.Choice, by string) (name string, err error) {
	err = m.withUpload(kind, id, choice, func(file MapFile) error {
		if err := m.load(ctx, file, by); err != nil {
			return err
		}
		name = file.Name
		m.dropUpload()
		return nil
	})
	return name, err
}
