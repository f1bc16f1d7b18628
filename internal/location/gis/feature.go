package gis

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/answerpoint/answerpoint/internal/location/gis/crs"
	"github.com/answerpoint/answerpoint/internal/location/gis/mapfile"
)

// builder makes features of a table's records.
type builder struct {
	kind   Kind
	table  *mapfile.Table
	system crs.System
	fields map[string][]*column

	features     []Feature
	seen, points int
	remarks      []remark
}

// remark counts the records that one thing is true of.
type remark struct {
	words              string
	count, first, last int
}

const noPosition = "were left out because they have no position"

func (k Kind) shapes() []string {
	switch k {
	case Addresses:
		return []string{mapfile.APoint}
	case Landmarks:
		return []string{mapfile.APoint, mapfile.APolygon}
	case Roads:
		return []string{mapfile.ALine}
	case Water:
		return []string{mapfile.ALine, mapfile.APolygon}
	}
	return []string{mapfile.APolygon}
}

func (b *builder) build(ctx context.Context) (notes []string, err error) {
	err = b.table.Each(ctx, true, b.record)
	for _, remark := range b.remarks {
		notes = append(notes, fmt.Sprintf("%d of %d %s (the first is feature %d).", remark.count, b.seen, remark.words, remark.first))
	}
	if b.table.Guessed != "" {
		notes = append(notes, fmt.Sprintf("The file does not name its encoding, and was read as Windows-1252, as in %.60q.", b.table.Guessed))
	}
	return notes, err
}

func (b *builder) record(number int, record mapfile.Record) error {
	if b.seen = number; record.Flaw != "" {
		b.note("were left out because " + record.Flaw)
		return nil
	}
	values, err := b.values(record.Values)
	if err != nil {
		return err
	}
	if b.table.Flat {
		record.Shapes = values.position()
	}
	switch {
	case len(record.Shapes) > 0:
	case values["x"] != "" && values["y"] != "":
		b.note("were left out because their coordinates are not plain numbers, such as -72.57")
	default:
		b.note(noPosition)
	}
	feature, remark, usable := values.describe(b.kind)
	for _, shape := range record.Shapes {
		placed, err := b.place(shape)
		if err != nil {
			return err
		}
		if placed && remark != "" {
			b.note(remark)
		}
		if placed && usable {
			feature.Parts, feature.Area = shape.Parts, shape.Type == mapfile.APolygon
			b.features = append(b.features, feature)
		}
	}
	if len(b.features) > MaxFeatures {
		return faultf("The file has more than the limit of %d features, counting each of their parts.", MaxFeatures)
	}
	return nil
}

// values gives each role the first value among its fields.
func (b *builder) values(raw []string) (fields, error) {
	values := make(fields, len(b.fields))
	for role, columns := range b.fields {
		for _, c := range columns {
			if c.index >= len(raw) {
				continue
			}
			text, err := b.table.Text(raw[c.index])
			if err != nil {
				return nil, err
			}
			if (role == "x" || role == "y") && b.system.Projected() && maybeThousands.MatchString(text) {
				return nil, faultf("Feature %d has the coordinate %s, whose mark may divide thousands or decimals. Save the file with no mark between thousands.", b.seen, text)
			}
			if number := strings.TrimSpace(text); c.noDecimals && role != "x" && role != "y" && strings.HasSuffix(number, ".000") {
				text = ungrouped(number)
			}
			if text = tidy(text); !saysNone(role, text) {
				values[role] = strings.Clone(text) // which lets go of the whole row
				break
			}
		}
	}
	return values, nil
}

var maybeThousands = regexp.MustCompile(`^[-+]?\d{1,3}[.,]\d{3}$`)

// saysNone knows that a column of numbers writes zero for no value.
func saysNone(role, value string) bool {
	switch {
	case strings.HasPrefix(role, "community"):
		return value == "" || strings.HasPrefix(strings.ToLower(value), "unincorporated")
	case strings.HasPrefix(role, "esn"), strings.HasPrefix(role, "number-"):
		return strings.Trim(value, "0") == ""
	}
	return value == ""
}

func (f fields) position() []mapfile.Shape {
	at, found := mapfile.PointInText(cmp.Or(f["x"], f["y"]))
	if !found {
		var hasX, hasY bool
		at[0], hasX = mapfile.Coordinate(f["x"])
		if at[1], hasY = mapfile.Coordinate(f["y"]); !hasX || !hasY {
			return nil
		}
	}
	return []mapfile.Shape{{Type: mapfile.APoint, Parts: [][]Point{{at}}}}
}

// place turns a shape's points into degrees, or notes why it cannot be used.
func (b *builder) place(shape mapfile.Shape) (placed bool, err error) {
	if !slices.Contains(b.kind.shapes(), shape.Type) {
		b.note("were left out because they are not a " + strings.Join(b.kind.shapes(), " or a "))
		return false, nil
	}
	least := map[string]int{mapfile.APoint: 1, mapfile.ALine: 2, mapfile.APolygon: 3}[shape.Type]
	placed = len(shape.Parts) > 0
	for _, part := range shape.Parts {
		if b.points += len(part); b.points > MaxPoints {
			return false, faultf("The file has more than the limit of %d points. Simplify its shapes.", MaxPoints)
		}
		placed = placed && len(part) >= least
		for index, p := range part {
			// No position is written as zero, as NaN, or by Esri as a number below -1e38.
			if p[0] == 0 || p[1] == 0 || math.IsNaN(p[0]+p[1]) || min(p[0], p[1]) < -1e38 {
				placed = false
			} else if part[index], err = b.inDegrees(p); err != nil {
				return false, err
			}
		}
	}
	if !placed {
		b.note(noPosition)
	}
	return placed, nil
}

func (b *builder) inDegrees(p Point) (Point, error) {
	lon, lat := b.system.ToDegrees(p[0], p[1])
	small := math.Abs(p[0]) <= 180 && math.Abs(p[1]) <= 180
	var trouble string
	switch projected := b.system.Projected(); {
	case projected && small:
		trouble = "which looks like degrees, though its coordinate system is given as " + b.system.Name + "."
	case projected && (math.IsNaN(lon+lat) || math.Abs(lat) > 85 || !b.system.Covers(lon, lat)):
		trouble = "which is far outside " + b.system.Name + ". Check the zone, and whether it is in feet or meters."
	case projected:
	case !small && b.table.System != "":
		trouble = "which is not in degrees, though the file says so: it is projected. Export it again with its true coordinate system."
	case !small:
		trouble = "which is not in degrees: the file is projected, as in State Plane, UTM or Web Mercator, and does not say how. " +
			"Give its coordinate system's EPSG code, in the preview or with --crs."
	case lat > 85 || lat < -57: // with its axes swapped, the east of North America falls in Antarctica
		trouble = "so the axes look swapped. The longitude comes first, then the latitude."
	}
	if trouble != "" {
		return p, faultf("Feature %d is at %.10g, %.10g, %s", b.seen, p[0], p[1], trouble)
	}
	return Point{lon, lat}, nil
}

// note counts a record once, however many parts it has.
func (b *builder) note(words string) {
	index := slices.IndexFunc(b.remarks, func(known remark) bool { return known.words == words })
	if index < 0 {
		index, b.remarks = len(b.remarks), append(b.remarks, remark{words: words, first: b.seen})
	}
	if remark := &b.remarks[index]; remark.last != b.seen {
		remark.count, remark.last = remark.count+1, b.seen
	}
}
