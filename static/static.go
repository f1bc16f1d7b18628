// Package static embeds the styles, scripts and fonts. A 9-1-1 room has no internet.
package static

import (
	"crypto/sha256"
	"embed"
	"encoding/hex"
	"io/fs"
	"sync"
)

// Files are served under /static/.
//
//go:embed css js third_party icon.svg
var Files embed.FS

// Version changes whenever any file does.
var Version = sync.OnceValue(func() string {
	sum := sha256.New()
	_ = fs.WalkDir(Files, ".", func(path string, _ fs.DirEntry, _ error) error {
		data, _ := Files.ReadFile(path) // a folder gives nothing
		sum.Write(data)
		return nil
	})
	return hex.EncodeToString(sum.Sum(nil)[:8])
})
