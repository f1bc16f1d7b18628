package attachment

import (
	"bytes"
	"cmp"
	"image"
	_ "image/gif" // these three are the pictures that are shown
	_ "image/jpeg"
	_ "image/png"
	"net/http"
	"strings"
	"unicode"

	"github.com/answerpoint/answerpoint/internal/calls"
)

const (
	// MaxPixels keeps a small file that unpacks hugely from stalling a console. A larger picture is a download.
	MaxPixels = 64 << 20
	maxName   = 80

	// Opaque is the type of whatever is not known to be anything else.
	Opaque = "application/octet-stream"
)

// typeOf reads no more of a picture than its header: the server never unpacks one.
func typeOf(data []byte) string {
	size, format, err := image.DecodeConfig(bytes.NewReader(data))
	if pixels := int64(size.Width) * int64(size.Height); err == nil && pixels > 0 && pixels <= MaxPixels {
		return "image/" + format
	}
	sniffed, _, _ := strings.Cut(http.DetectContentType(data), ";")
	if strings.HasPrefix(sniffed, "image/") {
		return Opaque
	}
	return sniffed
}

// cleanName drops what could not be seen, such as the marks that make "gpj.exe" read backward.
func cleanName(name string) string {
	visible := []rune(strings.TrimSpace(strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) || r == unicode.ReplacementChar {
			return -1
		}
		return r
	}, name)))
	if len(visible) > maxName {
		return string(visible[:maxName-1]) + "…"
	}
	return string(visible)
}

// FileName is what a download is called. The sender has no say in it, and no system runs a file with such an ending.
func FileName(a calls.Attachment) string {
	ending := map[string]string{"image/jpeg": ".jpg", "image/png": ".png", "image/gif": ".gif", "video/mp4": ".mp4"}[a.Type]
	return "attachment-" + a.ID[:min(len(a.ID), 16)] + cmp.Or(ending, ".dat")
}
