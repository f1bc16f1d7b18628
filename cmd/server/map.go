package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/answerpoint/answerpoint/internal/location"
	"github.com/answerpoint/answerpoint/internal/location/gis"
	"github.com/answerpoint/answerpoint/internal/location/gis/mapfile"
	"github.com/answerpoint/answerpoint/internal/parts/clock"
	"github.com/answerpoint/answerpoint/internal/settings"
	"github.com/answerpoint/answerpoint/internal/store"
)

// mapPiecePause lets a running server's journal, and a cluster's log, through between the pieces of a layer.
const mapPiecePause = 200 * time.Millisecond

type mapCommand struct {
	Import mapImport `cmd:"" help:"Replace a layer with a zipped shapefile, a GeoPackage, GeoJSON or CSV points, all or nothing."`
}

type mapImport struct {
	Kind     gis.Kind `arg:"" enum:"zones,police,fire,ems,addresses,roads,landmarks,water" help:"The layer: ${enum}."`
	File     string   `arg:"" help:"The file."`
	DryRun   bool     `help:"Say how the file is read, and change nothing."`
	Field    []string `placeholder:"ROLE=NAME" sep:"none" help:"Read a role from a field, as in number=HOUSENUM, or with no name from none. Give it once for each."`
	Layer    string   `placeholder:"NAME" help:"The layer to read, in a file that has several."`
	CRS      string   `name:"crs" placeholder:"CODE" help:"The coordinate system of a file that does not name its own, as in EPSG:2264."`
	Encoding string   `placeholder:"NAME" help:"The code page of text that is not Unicode, such as windows-1250, macintosh or cp850."`
	Guess    bool     `help:"Forget what was chosen for earlier files."`
	configFlag
}

func (c mapImport) Run(ctx context.Context, out io.Writer) error {
	source, err := os.Open(c.File)
	if err != nil {
		return err
	}
	defer source.Close()
	file, err := c.describe(source)
	if err != nil {
		return err
	}
	// A copy cannot change between one reading and the next.
	content, err := mapfile.Keep(source)
	if err != nil {
		return fmt.Errorf("%s: %w", c.File, err)
	}
	defer content.Close()
	file.Content = content.SectionReader
	return c.withStore(ctx, func(db *store.Store) error {
		db.PaceBulk(func(ctx context.Context) { clock.Sleep(ctx, mapPiecePause) })
		all, err := settings.Load(ctx, db)
		if err != nil {
			return err
		}
		return c.load(ctx, out, location.MapLayers{DB: db, Settings: all}, file)
	})
}

func (c mapImport) describe(source *os.File) (file location.MapFile, err error) {
	if info, err := source.Stat(); err == nil && info.IsDir() {
		if strings.EqualFold(filepath.Ext(filepath.Clean(c.File)), ".gdb") {
			return file, fmt.Errorf("%s: %w", c.File, mapfile.ErrGeodatabase)
		}
		return file, fmt.Errorf("%s is a folder; put a shapefile's files in one ZIP archive", c.File)
	}
	file = location.MapFile{Kind: c.Kind, Afresh: c.Guess}
	choice := gis.Choice{Layer: c.Layer, System: c.CRS, Encoding: c.Encoding, Fields: map[string][]string{}}
	for _, field := range c.Field {
		role, name, found := strings.Cut(field, "=")
		switch {
		case !found:
			return file, fmt.Errorf("--field %q needs a role and a field, as in number=HOUSENUM", field)
		case name == "":
			choice.Fields[role] = nil
		default:
			choice.Fields[role] = append(choice.Fields[role], name)
		}
	}
	if len(c.Field) > 0 || c.Layer+c.CRS+c.Encoding != "" {
		file.Choice = &choice
	}
	file.Name, err = location.MapFileName(filepath.Base(c.File))
	return file, err
}

func (c mapImport) load(ctx context.Context, out io.Writer, layers location.MapLayers, file location.MapFile) error {
	county := layers.County(ctx)
	reading, err := layers.Read(ctx, county, file)
	printMapChoice(out, reading)
	if reading.Missing != "" { // nobody may be watching a weekly job
		return fmt.Errorf("%s lacks the field %s that was chosen before; name another with --field, or begin again with --guess", c.File, reading.Missing)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", c.File, err)
	}
	trial, err := layers.Try(ctx, county, reading)
	if err != nil {
		return err
	}
	printMapReading(out, reading, trial)
	if c.DryRun {
		fmt.Fprintln(out, "Dry run: nothing was changed.")
		return nil
	}
	if _, err := layers.Save(ctx, file, reading, "command line"); err != nil {
		return err
	}
	done := location.LoadedLayer(c.Kind, file.Name)
	fmt.Fprintln(out, done+".")
	return layers.Settings.AuditLater(ctx, done)
}

func printMapChoice(out io.Writer, reading *gis.Reading) {
	var fields []string
	for _, role := range reading.Kind.Roles(reading.Flat) {
		for _, name := range reading.Choice.Fields[role.Key] {
			fields = append(fields, role.Key+"="+name)
		}
	}
	heading := "Fields"
	if reading.Remembered {
		heading = "Fields, as chosen before"
	}
	printList(out, heading, fields)
	if unused := reading.Choice.Unused; len(unused) > 0 {
		fmt.Fprintln(out, "Left out:", strings.Join(unused, ", "))
	}
}

func printMapReading(out io.Writer, reading *gis.Reading, trial gis.Trial) {
	fmt.Fprintf(out, "%s It reaches from %s.\n", reading.Summary(), reading.Layer.Extent)
	printList(out, "Notes", reading.Notes)
	printList(out, "Some, as they were read", reading.Samples())
	if trial.Outcome != "" {
		fmt.Fprintln(out, trial.Outcome)
	}
	printList(out, "Not placed", trial.Misses)
}

func printList(out io.Writer, heading string, items []string) {
	if len(items) > 0 {
		fmt.Fprintf(out, "%s:\n  %s\n", heading, strings.Join(items, "\n  "))
	}
}
