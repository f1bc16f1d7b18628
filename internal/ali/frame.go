package ali

import (
	"fmt"
	"strings"
)

const (
	stx = 0x02
	etx = 0x03
	ack = 0x06
	nak = 0x15

	heartbeat = "H\r"

	typeFoundOneLink  = '1'
	typeFoundTwoLinks = '2'
	typeBroadcast     = '3'
	typeGoingDown     = '5'
	typeNotFound      = '9'

	automaticTrunks = 95 // 00 to 94
	repeatTrunk     = 97

	headerLength = 3
	maxFrame     = 8192
)

// requestMessage is NUMBER POS TRK CHECK CR (3.2.1.2.1.1).
func requestMessage(number string, pos, trunk int) string {
	digits := fmt.Sprintf("%s%02d%02d", number, pos, trunk)
	sum := 0
	for _, d := range digits {
		sum += int(d - '0')
	}
	return fmt.Sprintf("%s%d\r", digits, (8-sum%8)%8)
}

// frame is STX TYPE POS TEXT ETX, or as much of it as arrived.
type frame struct {
	kind  byte
	pos   int // -1 if unreadable
	text  string
	whole bool
}

// framer finds frames in a link's bytes. What lies between frames is noise.
type framer struct {
	open bool
	body []byte
}

// add takes any byte but ACK and NAK, and reports a frame that it ends or cuts short.
func (f *framer) add(b byte) (frame, bool) {
	switch {
	case b == stx:
		cut, ok := f.end(false)
		f.open = true
		return cut, ok
	case !f.open:
		return frame{}, false
	case b == etx:
		return f.end(true)
	case len(f.body) == maxFrame:
		return f.end(false)
	}
	f.body = append(f.body, b)
	return frame{}, false
}

func (f *framer) end(whole bool) (frame, bool) {
	body := f.body
	f.open, f.body = false, f.body[:0]
	if len(body) == 0 {
		return frame{}, false
	}
	found := frame{kind: body[0], pos: -1, whole: whole}
	if len(body) >= headerLength {
		found.text = latin1(body[headerLength:])
		if allDigits(string(body[1:headerLength])) {
			found.pos = int(body[1]-'0')*10 + int(body[2]-'0')
		}
	}
	return found, true
}

// latin1 gives each byte a rune of its own, so that nothing is lost and columns hold.
func latin1(data []byte) string {
	runes := make([]rune, len(data))
	for i, b := range data {
		runes[i] = rune(b)
	}
	return string(runes)
}

func allDigits(s string) bool { return s != "" && strings.Trim(s, "0123456789") == "" }
