package textfile

import (
	"bufio"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/transform"
)

// NewReader is Decode for a file too large to hold. It turns UTF-16 and UTF-32 into UTF-8 and drops
// a byte-order mark. Any other bytes pass as they are, for DecodeAs to read a piece at a time.
func NewReader(file io.Reader) *bufio.Reader {
	const size = 64 << 10
	text := bufio.NewReaderSize(file, size)
	start, _ := text.Peek(4) // an error comes again at the next read
	if wide, guessed := detect(start); !guessed && wide != encoding.Nop {
		text = bufio.NewReaderSize(transform.NewReader(text, wide.NewDecoder()), size)
	}
	if mark, _ := text.Peek(3); string(mark) == "\ufeff" {
		_, _ = text.Discard(3)
	}
	return text
}
