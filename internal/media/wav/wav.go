// Package wav reads any ordinary WAV file as telephone audio, and writes telephone audio as WAV.
package wav

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/answerpoint/answerpoint/internal/media/audio"
)

// Read refuses a file of more than MaxBytes, or of more than MaxMinutes of sound.
const (
	MaxBytes   = 1 << 30
	MaxMinutes = 120
)

const (
	maxSamples  = MaxMinutes * 60 * audio.Rate
	headerBytes = 44
	// A program that writes to a pipe claims a length of zero, or of about 2 or 4 GB.
	unknownLength = 0x7FFF0000
)

var (
	errTooBig  = fmt.Errorf("the WAV file is larger than the limit of %d MiB", MaxBytes>>20)
	errTooLong = fmt.Errorf("the WAV file is longer than the limit of %d minutes", MaxMinutes)
)

// Read returns a WAV file's sound as 8 kHz mono. A file cut short gives the sound that it has.
func Read(r io.Reader) ([]int16, error) {
	limited := &io.LimitedReader{R: r, N: MaxBytes + 1}
	samples, err := read(bufio.NewReader(limited))
	if limited.N == 0 {
		return nil, errTooBig
	}
	return samples, err
}

func read(r *bufio.Reader) ([]int16, error) {
	var header [12]byte
	if _, err := io.ReadFull(r, header[:]); err != nil {
		return nil, cutShort(err, "not a WAV file: it is too short")
	}
	if kind := string(header[:4]); kind != "RIFF" && kind != "RF64" || string(header[8:]) != "WAVE" {
		return nil, errors.New("not a WAV file: it does not begin with RIFF and WAVE")
	}
	var layout *format
	for {
		var chunk [8]byte
		if _, err := io.ReadFull(r, chunk[:]); err != nil {
			return nil, cutShort(err, "the WAV file has no data chunk")
		}
		size := int64(binary.LittleEndian.Uint32(chunk[4:]))
		body := io.LimitReader(r, size+size%2)
		switch string(chunk[:4]) {
		case "fmt ":
			var err error
			if layout, err = readFormat(body); err != nil {
				return nil, err
			}
		case "data":
			if layout == nil {
				return nil, errors.New("the WAV file has no format chunk before its data")
			}
			return readData(r, size, layout)
		}
		if _, err := io.Copy(io.Discard, body); err != nil {
			return nil, fmt.Errorf("reading the WAV file: %w", err)
		}
	}
}

func readData(r io.Reader, size int64, layout *format) ([]int16, error) {
	if size != 0 && size < unknownLength {
		if size > MaxBytes {
			return nil, errTooBig
		}
		if size/int64(layout.blockBytes()) > int64(layout.rate)*MaxMinutes*60 {
			return nil, errTooLong
		}
		r = io.LimitReader(r, size)
	}
	converter := newResampler(layout.rate)
	buffer := make([]byte, 1024*layout.blockBytes())
	for {
		n, err := io.ReadFull(r, buffer)
		converter.write(layout.mono(buffer[:n]))
		if len(converter.out) > maxSamples {
			return nil, errTooLong
		}
		if ended(err) {
			return converter.finish(), nil
		}
		if err != nil {
			return nil, fmt.Errorf("reading the WAV file: %w", err)
		}
	}
}

func ended(err error) bool {
	return errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF)
}

// cutShort says what an early end means, and passes any other failure on.
func cutShort(err error, meaning string) error {
	if ended(err) {
		return errors.New(meaning)
	}
	return fmt.Errorf("reading the WAV file: %w", err)
}

// Write writes 8 kHz mono sound as 16-bit PCM.
func Write(w io.Writer, samples []int16) error {
	size := 2 * len(samples)
	if int64(size) > math.MaxUint32-headerBytes {
		return errors.New("the sound is too long for a WAV file")
	}
	order := binary.LittleEndian
	file := append(make([]byte, 0, headerBytes+size), "RIFF"...)
	file = append(order.AppendUint32(file, uint32(headerBytes-8+size)), "WAVEfmt "...)
	file = order.AppendUint32(file, 16)
	file = order.AppendUint16(order.AppendUint16(file, tagPCM), 1)
	file = order.AppendUint32(order.AppendUint32(file, audio.Rate), 2*audio.Rate)
	file = order.AppendUint16(order.AppendUint16(file, 2), 16)
	file = order.AppendUint32(append(file, "data"...), uint32(size))
	for _, sample := range samples {
		file = order.AppendUint16(file, uint16(sample))
	}
	_, err := w.Write(file)
	return err
}
