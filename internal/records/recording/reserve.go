package recording

import (
	"errors"
	"path/filepath"
)

// The reserve is a twentieth of the disk, up to maxReserve. Recordings leave it to the journal, which fills it far more slowly.
const reserveShare, maxReserve = 20, 256 << 20

// ErrReserved means that the disk has no room left but the journal's reserve.
var ErrReserved = errors.New("the rest of the disk is reserved for call records")

// Room gives ErrReserved if no more sound may be written.
func (a *Archive) Room() error {
	// If the disk cannot be measured, the write will say what is wrong with it.
	if free, size, err := a.measure(filepath.Dir(a.dir)); err == nil && free < min(size/reserveShare, maxReserve) {
		return ErrReserved
	}
	return nil
}

// Unsaved gives the sound that Run could not write before it ended, by the name of its file.
func (a *Archive) Unsaved() map[string][]byte {
	files := map[string][]byte{}
	for _, tape := range a.currentTapes() {
		blocks, _ := tape.unwritten()
		for _, b := range blocks {
			files[nameOf(tape.path)] = append(files[nameOf(tape.path)], b[:]...)
		}
	}
	return files
}
