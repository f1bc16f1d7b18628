package gis

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/answerpoint/answerpoint/internal/location/gis/crs"
	"github.com/answerpoint/answerpoint/internal/location/gis/mapfile"
	"github.com/answerpoint/answerpoint/internal/parts/textfile"
)

// The limits on one layer's file.
const (
	MaxFileBytes = mapfile.MaxBytes
	MaxFeatures  = mapfile.MaxFeatures
	MaxPoints    = 10_000_000
)

// Fault is something wrong with a file or a setting, in words fit to show.
type Fault = mapfile.Fault

func faultf(format string, args ...any) error { return mapfile.Faultf(format, args...) }

// Choice is how to read a file. Whatever it leaves out is guessed.
type Choice struct {
	Layer    string              `json:"layer,omitempty"`    // of a file that has several
	System   string              `json:"crs,omitempty"`      // for a file that does not name its own
	Encoding string              `json:"encoding,omitempty"` // for text that is not Unicode
	Fields   map[string][]string `json:"fields,omitempty"`   // by role. An empty list leaves the role unread.
	Unused   []string            `json:"unused,omitempty"`   // fields that have values and no role
}

// Field is a field of a file, with one of its values.
type Field struct{ Name, Example string }

// Reading is what was made of a file. A refused one has no Layer, and as much else as was learned.
type Reading struct {
	Kind   Kind
	Layer  *Layer
	Notes  []string // what was left out or guessed at
	Choice Choice   // all that was chosen, remembered or guessed

	Format     string
	Layers     []string // the file's
	Flat       bool
	Fields     []Field
	System     string // in words
	OwnSystem  bool   // the file names it
	Remembered bool   // the fields are those chosen for an earlier file
	Missing    string // a field chosen for an earlier file that this one lacks, so that all were guessed
}

// Read is Import with everything guessed, for a file that can be read only once.
func Read(kind Kind, file io.Reader) (layer *Layer, notes []string, err error) {
	kept, err := mapfile.Keep(file)
	if err != nil {
		return nil, nil, err
	}
	defer kept.Close()
	reading, err := Import(context.Background(), kind, kept.SectionReader, Choice{}, Choice{})
	return reading.Layer, reading.Notes, err
}

// Import reads a file as a kind of layer: by what is chosen now, then by what was chosen for an earlier file, then by guessing.
func Import(ctx context.Context, kind Kind, source *io.SectionReader, chosen, earlier Choice) (*Reading, error) {
	r := &Reading{Kind: kind, Choice: Choice{System: chosen.System, Encoding: chosen.Encoding}}
	if _, _, err := textfile.DecodeAs(nil, chosen.Encoding); err != nil {
		return r, faultf("That cannot be used: %v.", err)
	}
	file, err := mapfile.Open(ctx, source)
	if err != nil {
		return r, err
	}
	defer file.Close()
	table, err := r.pick(file.Tables, chosen.Layer, earlier.Layer)
	if err != nil {
		return r, err
	}
	r.Format, r.Flat, r.Choice.Layer = table.Format, table.Flat, table.Name
	columns, records, err := survey(ctx, table)
	switch {
	case err != nil:
		return r, err
	case records == 0:
		return r, Fault("The file has no features.")
	}
	b := &builder{kind: kind, table: table}
	if b.fields, err = r.assign(columns, chosen.Fields, earlier); err != nil {
		return r, err
	}
	if r.Missing != "" {
		earlier = Choice{}
	}
	if table.Format == "GeoJSON" { // which is in degrees unless it says otherwise
		earlier.System = ""
	}
	r.Choice.Encoding = cmp.Or(chosen.Encoding, earlier.Encoding)
	table.CodePage = r.Choice.Encoding
	if b.system, err = r.system(table, cmp.Or(chosen.System, earlier.System)); err != nil {
		return r, err
	}
	return r, r.finish(ctx, b)
}

func (r *Reading) finish(ctx context.Context, b *builder) error {
	notes, err := b.build(ctx)
	if err != nil {
		return err
	}
	if len(b.features) == 0 {
		return faultf("Nothing in the file can be used as %s: %s Its fields are: %.400s. Choose among them in the preview, or with --field.",
			r.Kind.Title(), strings.Join(notes, " "), strings.Join(b.table.Columns, ", "))
	}
	r.Layer, r.Notes = NewLayer(r.Kind, b.features), append(r.Notes, notes...)
	return nil
}

var layerNames = map[Kind]*regexp.Regexp{
	Zones: regexp.MustCompile(`es[nz]|emergency.?service.?zone`), Police: regexp.MustCompile(`police|law|sheriff`), Fire: regexp.MustCompile(`fire`),
	EMS: regexp.MustCompile(`(^|[^t])ems|ambul|medical|rescue`), Addresses: regexp.MustCompile(`add(r|s|_|p)|ssap|structure`),
	Roads: regexp.MustCompile(`(^|[^l])road|street|cent(er|re).?line|rcl`), Landmarks: regexp.MustCompile(`landm|poi($|[^n])|place`),
	Water: regexp.MustCompile(`water|hydro|river|lake|stream`),
}

// pick chooses among a file's layers by their shapes and then their names, and never between equals.
func (r *Reading) pick(tables []*mapfile.Table, chosen, earlier string) (*mapfile.Table, error) {
	for _, table := range tables {
		r.Layers = append(r.Layers, table.Name)
	}
	named := func(name string) int {
		return slices.IndexFunc(r.Layers, func(layer string) bool { return name != "" && strings.EqualFold(layer, name) })
	}
	if index := named(cmp.Or(chosen, earlier)); index >= 0 {
		return tables[index], nil
	}
	if chosen != "" {
		return nil, faultf("The file has no layer named %.100q. Its layers are: %.400s.", chosen, strings.Join(r.Layers, ", "))
	}
	if len(tables) == 1 {
		return tables[0], nil
	}
	tables = slices.DeleteFunc(slices.Clone(tables), func(t *mapfile.Table) bool { return t.Holds != "" && !slices.Contains(r.Kind.shapes(), t.Holds) })
	if len(tables) > 1 {
		tables = slices.DeleteFunc(tables, func(t *mapfile.Table) bool { return !layerNames[r.Kind].MatchString(strings.ToLower(t.Name)) })
	}
	if len(tables) != 1 {
		return nil, faultf("The file has several layers: %.400s. Choose one in the preview, or with --layer.", strings.Join(r.Layers, ", "))
	}
	r.Notes = append(r.Notes, fmt.Sprintf("Of the file's %d layers, %s was read.", len(r.Layers), tables[0].Name))
	return tables[0], nil
}

// columnNamed allows for another case, as when a shapefile follows a GeoPackage.
func columnNamed(columns []*column, name string) *column {
	index := slices.IndexFunc(columns, func(c *column) bool { return c.name == name })
	if index < 0 {
		index = slices.IndexFunc(columns, func(c *column) bool { return strings.EqualFold(c.name, name) })
	}
	if index < 0 {
		return nil
	}
	return columns[index]
}

func (r *Reading) assign(columns []*column, chosen map[string][]string, earlier Choice) (map[string][]*column, error) {
	g := &guesser{kind: r.Kind, roles: r.Kind.Roles(r.Flat), columns: columns, fields: map[string][]*column{}}
	var names, keys []string
	for _, c := range columns {
		names, r.Fields = append(names, c.name), append(r.Fields, Field{c.name, cmp.Or(c.values...)})
	}
	for _, role := range g.roles {
		keys = append(keys, role.Key)
	}
	for _, role := range slices.Sorted(maps.Keys(chosen)) {
		if !g.open(role) {
			return nil, faultf("This layer has no role %.40q. Its roles are: %s.", role, strings.Join(keys, ", "))
		}
		g.settle(role)
		for _, name := range chosen[role] {
			c := columnNamed(columns, name)
			if c == nil {
				return nil, faultf("The file has no field named %.100q. Its fields are: %.400s.", name, strings.Join(names, ", "))
			}
			g.settle(role, append(g.fields[role], c)...)
		}
	}
	r.recall(g, earlier)
	g.guess()
	r.Notes, r.Choice.Fields = append(r.Notes, g.notes...), map[string][]string{}
	var used []*column
	for role, columns := range g.fields {
		for _, c := range columns {
			used, r.Choice.Fields[role] = append(used, c), append(r.Choice.Fields[role], c.name)
		}
	}
	for _, c := range columns {
		if c.filled > 0 && !slices.Contains(used, c) {
			r.Choice.Unused = append(r.Choice.Unused, c.name)
		}
	}
	return g.fields, nil
}

// recall follows an earlier choice if the file has all its fields. One that is new, or was empty then, is still guessed at.
func (r *Reading) recall(g *guesser, earlier Choice) {
	recalled := map[string][]*column{}
	for _, role := range g.roles {
		for _, name := range earlier.Fields[role.Key] {
			switch c := columnNamed(g.columns, name); {
			case !g.open(role.Key):
			case c == nil:
				r.Missing = name
				r.Notes = append(r.Notes, "The file lacks the field "+name+" that was chosen before, so its fields were guessed.")
				return
			case !c.taken:
				recalled[role.Key] = append(recalled[role.Key], c)
			}
		}
	}
	for role, columns := range recalled {
		g.settle(role, columns...)
	}
	for _, name := range earlier.Unused {
		if c := columnNamed(g.columns, name); c != nil {
			c.taken = true
		}
	}
	r.Remembered = len(recalled) > 0
}

// system believes the file before a person, whose choice may have been made for another file.
func (r *Reading) system(table *mapfile.Table, chosen string) (crs.System, error) {
	if r.OwnSystem, r.Choice.System = table.System != "", chosen; r.OwnSystem {
		r.Choice.System = ""
	}
	system, err := crs.Parse(cmp.Or(table.System, chosen, "EPSG:4326"))
	if err != nil {
		return system, faultf("The coordinate system cannot be used: %v. Export the layer in WGS 84 (EPSG:4326).", err)
	}
	r.System = system.Name
	return system, nil
}
