package rig

import (
	"fmt"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
)

// inSight reports whether some copy of a text is painted whole: not scrolled away, cut short or covered.
const inSight = `((root, wanted) => {
	const texts = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
	while (texts.nextNode()) {
		const text = texts.currentNode, from = text.data.indexOf(wanted), range = new Range();
		if (from < 0) continue;
		range.setStart(text, from);
		range.setEnd(text, from + wanted.length);
		const shows = (x, y) => document.elementFromPoint(x, y) === text.parentElement;
		const lines = [...range.getClientRects()];
		if (lines.length && lines.every((line) => shows(line.left + 2, line.top + line.height / 4) && shows(line.right - 2, line.bottom - line.height / 4))) return true;
	}
})(%s, %s)`

// Shows waits for each text to be in plain sight within an element, with no scrolling.
func (b *Browser) Shows(selector string, texts ...string) {
	b.t.Helper()
	for _, text := range texts {
		b.Until(fmt.Sprintf("%q in plain sight in %s", text, selector), fmt.Sprintf(inSight, Select(selector), quote(text)))
	}
}

// Box is an element's left, top, width and height.
func (b *Browser) Box(selector string) [4]float64 {
	b.t.Helper()
	return Evaluate[[4]float64](b, `((box) => [box.x, box.y, box.width, box.height])(`+Select(selector)+`.getBoundingClientRect())`)
}

// PointAt moves the pointer to the middle of an element.
func (b *Browser) PointAt(selector string) {
	b.t.Helper()
	box := b.Box(selector)
	_, err := chromedp.Call(b.Context, input.DispatchMouseEvent, input.DispatchMouseEventParams{
		Type: input.DispatchMouseEventTypeMouseMoved, X: box[0] + box[2]/2, Y: box[1] + box[3]/2,
	})
	Must(b.t, err)
	Evaluate[bool](b, painted) // moves are delivered with the next frame
}
