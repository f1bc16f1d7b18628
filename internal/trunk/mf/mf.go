// Package mf sends and receives the multi-frequency (R1) signals that carry ANI on a CAMA trunk.
//
// Symbols are the digits, '*' for KP, '#' for ST, 'A' for STP, 'B' for ST2P and 'C' for ST3P.
package mf

import (
	"strings"

	"github.com/answerpoint/answerpoint/internal/media/audio"
)

// Doubtful stands for a symbol that could not be read for certain, or that may have been lost or doubled.
const Doubtful = '?'

const (
	kp = '*'
	// symbols are in the order of their tone pairs: 0+1, 0+2, 1+2, 0+3 and so on.
	symbols = "1234567890CA*B#"
	tones   = 6

	millisecond = audio.Rate / 1000 // in samples
	sendLevel   = -7                // dBm0, each tone
)

func hertz(tone int) float64 { return float64(700 + 200*tone) }

func symbolFor(low, high int) byte { return symbols[high*(high-1)/2+low] }

func isDigit(symbol byte) bool { return symbol >= '0' && symbol <= '9' }

// Encode sounds a spill: KP for 120 ms, other symbols for 60 ms, and 60 ms of silence after each.
// Characters that are not symbols are skipped.
func Encode(spill string) []int16 {
	var samples []int16
	for _, symbol := range spill {
		low, high := strings.IndexRune(symbols, symbol), 1
		if low < 0 {
			continue
		}
		for ; low >= high; high++ {
			low -= high
		}
		length := 60 * millisecond
		if symbol == kp {
			length *= 2
		}
		samples = append(samples, audio.Chord(length, sendLevel, hertz(low), hertz(high))...)
		samples = append(samples, make([]int16, 60*millisecond)...)
	}
	return samples
}
