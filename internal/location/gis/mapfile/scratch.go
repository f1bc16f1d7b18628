package mapfile

import (
	"io"
	"os"
)

// Scratch is a copy of a file in the temporary folder, which can be read in any order and more than once.
type Scratch struct {
	*io.SectionReader
	file *os.File
}

// Keep copies up to MaxBytes. Where the system allows it the copy has no name, so that a crash leaves nothing behind.
func Keep(content io.Reader) (*Scratch, error) { return keep(content, false) }

func keep(content io.Reader, named bool) (*Scratch, error) {
	file, err := os.CreateTemp("", "answerpoint-map-")
	if err != nil {
		return nil, err
	}
	if !named {
		_ = os.Remove(file.Name()) // Windows refuses, and Close tries again
	}
	size, err := io.Copy(file, io.LimitReader(content, MaxBytes+1))
	if err == nil && size > MaxBytes {
		err = ErrTooLarge
	}
	s := &Scratch{io.NewSectionReader(file, 0, size), file}
	if err != nil {
		_ = s.Close() // the first error is the one to tell
		return nil, err
	}
	return s, nil
}

// Close deletes the copy.
func (s *Scratch) Close() error {
	err := s.file.Close()
	_ = os.Remove(s.file.Name()) // it may have no name by now
	return err
}
