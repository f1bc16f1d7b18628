package audio

import "math/bits"

const (
	muLawBias = 0x84
	muLawClip = 32635
)

// EncodeMuLaw compresses a sample to G.711 mu-law (PCMU).
func EncodeMuLaw(sample int16) byte {
	negative := int(sample) >> 15 // all ones or none, since a branch on a sample's sign is guessed wrong half the time
	magnitude := (int(sample) ^ negative) - negative
	return muLawCodes[uint16(magnitude)>>2] ^ byte(negative&0x80)
}

// muLawCodes has the code of each positive sample, whose last two bits never count.
var muLawCodes = func() (codes [1 << 14]byte) {
	for index := range codes {
		magnitude := min(index<<2, muLawClip) + muLawBias
		segment := bits.Len(uint(magnitude)) - 8
		codes[index] = ^byte(segment<<4 | magnitude>>(segment+3)&0x0F)
	}
	return codes
}()

// DecodeMuLaw expands a G.711 mu-law byte.
func DecodeMuLaw(code byte) int16 {
	code = ^code
	magnitude := (int16(code&0x0F)<<3+muLawBias)<<(code>>4&7) - muLawBias
	if code&0x80 != 0 {
		return -magnitude
	}
	return magnitude
}

// EncodeALaw compresses a sample to G.711 A-law (PCMA).
func EncodeALaw(sample int16) byte {
	magnitude, sign := int(sample), 0x80
	if magnitude < 0 {
		magnitude, sign = ^magnitude, 0
	}
	segment := max(bits.Len(uint(magnitude))-8, 0)
	return byte(sign|segment<<4|magnitude>>(max(segment, 1)+3)&0x0F) ^ 0x55
}

// DecodeALaw expands a G.711 A-law byte.
func DecodeALaw(code byte) int16 {
	code ^= 0x55
	magnitude := int16(code&0x0F)<<4 + 8
	if segment := code >> 4 & 7; segment > 0 {
		magnitude = (magnitude + 0x100) << (segment - 1)
	}
	if code&0x80 == 0 {
		return -magnitude
	}
	return magnitude
}
