package sim

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"image/jpeg"
)

// Snapshot is a JPEG picture such as a texter might send: a red truck outside a house.
func Snapshot() []byte {
	picture := image.NewRGBA(image.Rect(0, 0, 640, 480))
	for _, part := range []struct {
		area  image.Rectangle
		color color.RGBA
	}{
		{image.Rect(0, 0, 640, 300), color.RGBA{150, 190, 230, 255}},
		{image.Rect(0, 300, 640, 480), color.RGBA{95, 95, 100, 255}},
		{image.Rect(40, 120, 280, 310), color.RGBA{235, 225, 200, 255}},
		{image.Rect(25, 90, 295, 120), color.RGBA{90, 60, 50, 255}},
		{image.Rect(80, 210, 130, 310), color.RGBA{50, 80, 60, 255}},
		{image.Rect(180, 170, 240, 230), color.RGBA{70, 100, 140, 255}},
		{image.Rect(290, 320, 600, 390), color.RGBA{190, 30, 35, 255}},
		{image.Rect(350, 260, 460, 320), color.RGBA{190, 30, 35, 255}},
		{image.Rect(365, 272, 445, 315), color.RGBA{200, 225, 240, 255}},
		{image.Rect(325, 370, 375, 420), color.RGBA{20, 20, 20, 255}},
		{image.Rect(510, 370, 560, 420), color.RGBA{20, 20, 20, 255}},
	} {
		draw.Draw(picture, part.area, image.NewUniform(part.color), image.Point{}, draw.Src)
	}
	var file bytes.Buffer
	_ = jpeg.Encode(&file, picture, nil) // a buffer takes anything
	return file.Bytes()
}
