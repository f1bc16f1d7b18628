package main

import (
	"bytes"
	"cmp"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/chromedp/chromedp"

	"github.com/answerpoint/answerpoint/e2e/rig"
)

// save stores what a tab shows, in 256 colors, which keeps the file small.
func save(t rig.T, tab *rig.Browser, name string) {
	tab.Until("the fonts", `document.fonts.status === "loaded"`)
	shot, err := chromedp.Run(tab.Context, chromedp.CaptureScreenshot())
	rig.Must(t, err)
	full, err := png.Decode(bytes.NewReader(shot))
	rig.Must(t, err)
	small := image.NewPaletted(full.Bounds(), palette(full))
	draw.Draw(small, small.Rect, full, image.Point{}, draw.Src)

	var file bytes.Buffer
	rig.Must(t, (&png.Encoder{CompressionLevel: png.BestCompression}).Encode(&file, small))
	path := filepath.Join(folder, name+".png")
	rig.Must(t, os.WriteFile(path, file.Bytes(), 0o644))
	t.Logf("%s: %d kB", path, file.Len()/1000)
}

// palette takes the commonest color of each small range, so that the shades at
// the edges of letters do not crowd out a lamp or a map pin.
func palette(picture image.Image) (colors color.Palette) {
	counts := map[color.RGBA]int{}
	for y := range picture.Bounds().Dy() {
		for x := range picture.Bounds().Dx() {
			counts[color.RGBAModel.Convert(picture.At(x, y)).(color.RGBA)]++
		}
	}
	const background = 2000 // pixels; such a color is kept exactly
	taken := map[[3]uint8]bool{}
	for _, c := range slices.SortedFunc(maps.Keys(counts), func(a, b color.RGBA) int { return cmp.Compare(counts[b], counts[a]) }) {
		near := [3]uint8{c.R / 16, c.G / 16, c.B / 16}
		if len(colors) < 256 && (!taken[near] || counts[c] >= background) {
			taken[near] = true
			colors = append(colors, c)
		}
	}
	return colors
}
