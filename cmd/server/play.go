package main

import (
	"context"
	"fmt"
	"os"

	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/answerpoint/answerpoint/internal/media/wav"
)

// playFile gives a WAV file frame by frame as a call would, then the silence of a line left open.
func playFile(ctx context.Context, path string, hear func(*audio.Frame)) error {
	sound, err := readSound(ctx, path)
	if err != nil {
		return err
	}
	meter := showProgress("Listening")
	defer meter.stop()
	sound = append(sound, make([]int16, audio.Rate/2)...)
	for at := 0; at < len(sound) && ctx.Err() == nil; at += audio.FrameSamples {
		var frame audio.Frame
		copy(frame[:], sound[at:])
		hear(&frame)
		meter.set(int64(at), int64(len(sound)))
	}
	return ctx.Err()
}

func readSound(ctx context.Context, path string) ([]int16, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	defer context.AfterFunc(ctx, func() { _ = file.Close() })()
	meter := showProgress("Reading")
	defer meter.stop()
	sound, err := wav.Read(&meteredFile{file: file, size: info.Size(), meter: meter})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return sound, nil
}

type meteredFile struct {
	file       *os.File
	read, size int64
	meter      *meter
}

func (f *meteredFile) Read(data []byte) (int, error) {
	count, err := f.file.Read(data)
	f.read += int64(count)
	f.meter.set(f.read, f.size)
	return count, err
}
