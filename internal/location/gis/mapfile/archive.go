package mapfile

import (
	"archive/zip"
	"context"
	"errors"
	"io"
	"maps"
	"math"
	"path"
	"slices"
	"strings"
)

// The limits on an archive. Only a shapefile's table, which is padded and is never held, may pass MaxBytes.
const (
	maxMembers        = 2000
	maxUnpacked       = 2 << 30
	maxDirectoryBytes = 2 << 20
)

const geodatabaseAdvice = "In ArcGIS Pro, right-click the layer, choose Data, then Export Features, and save it as a shapefile or in a GeoPackage. " +
	"With GDAL: ogr2ogr county.gpkg county.gdb"

// ErrGeodatabase says what to export in place of a file geodatabase.
const ErrGeodatabase Fault = "The file is a file geodatabase, which cannot be read here. " + geodatabaseAdvice

var errTooManyMembers = Faultf("The archive has more than the limit of %d files.", maxMembers)

// rationed stops an archive's directory from filling the memory before its members can be counted.
type rationed struct {
	io.ReaderAt
	left int64
}

func (r *rationed) ReadAt(p []byte, offset int64) (int, error) {
	if r.left -= int64(len(p)); r.left < 0 {
		return 0, errTooManyMembers
	}
	return r.ReaderAt.ReadAt(p, offset)
}

// members are an archive's files, by their paths in lower case. No path is ever used on the disk.
type members map[string]*zip.File

func listMembers(source *io.SectionReader) (members, error) {
	directory := &rationed{source, maxDirectoryBytes}
	archive, err := zip.NewReader(directory, source.Size())
	switch {
	case errors.Is(err, errTooManyMembers), err == nil && len(archive.File) > maxMembers:
		return nil, errTooManyMembers
	case err != nil:
		return nil, Fault("The ZIP archive is damaged or cut short. Copy it again.")
	}
	directory.left = math.MaxInt64
	all, room := members{}, uint64(maxUnpacked)
	for _, file := range archive.File {
		// The zip package fails on more bytes than were declared.
		if file.UncompressedSize64 > room {
			return nil, Faultf("The archive unpacks to more than the limit of %d GiB.", maxUnpacked>>30)
		}
		room -= file.UncompressedSize64
		if name := strings.ToLower(strings.ReplaceAll(file.Name, `\`, "/")); !strings.HasPrefix(path.Base(name), "._") { // a Mac's shadow of a file
			all[name] = file
		}
	}
	return all, nil
}

func (m members) ending(extensions ...string) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(m)), func(name string) bool { return !slices.Contains(extensions, path.Ext(name)) })
}

func (m members) opener(name string) opener {
	return func() (io.Reader, error) {
		switch file := m[name]; {
		case file.Flags&1 != 0:
			return nil, Fault("The archive has a password. Zip the files again without one.")
		case file.Method != zip.Store && file.Method != zip.Deflate:
			return nil, Fault("The archive is packed by another method than Deflate. Zip the files again with Deflate.")
		case file.UncompressedSize64 > MaxBytes && path.Ext(name) != ".dbf":
			return nil, Faultf("%.100q unpacks to more than the limit of %d MiB.", file.Name, MaxBytes>>20)
		default:
			return file.Open() // which holds nothing that needs closing
		}
	}
}

// title is a member's name with no extension, and with its folder only if another has the same name.
func (m members) title(name string) string {
	title := strings.ReplaceAll(m[name].Name, `\`, "/")
	if !slices.ContainsFunc(m.ending(path.Ext(name)), func(other string) bool { return other != name && path.Base(other) == path.Base(name) }) {
		title = path.Base(title)
	}
	return cleanName(strings.TrimSuffix(title, path.Ext(title)))
}

func (f *File) addArchive(ctx context.Context, source *io.SectionReader) error {
	all, err := listMembers(source)
	if err != nil {
		return err
	}
	var names []string
	// Beside a map, such files are more likely its notes.
	for _, extensions := range [][]string{{".shp", ".gpkg", ".geojson"}, {".json", ".csv", ".tsv"}, {".txt"}} {
		if names = all.ending(extensions...); len(names) > 0 || len(all.ending(".gdbtable")) > 0 {
			break
		}
	}
	switch {
	case len(names) > maxTables:
		return errTooManyTables
	case len(names) == 0:
		return all.whyNoMap()
	}
	for _, name := range names {
		if path.Ext(name) == ".shp" {
			f.Tables = append(f.Tables, all.shapefile(name))
		} else if err := f.add(ctx, all.title(name), all.opener(name)); err != nil {
			return err
		}
	}
	return nil
}

func (m members) whyNoMap() error {
	switch {
	case len(m.ending(".gdbtable")) > 0:
		return ErrGeodatabase
	case len(m.ending(".zip")) > 0:
		return Fault("The archive holds other archives. Unpack it, and choose one of those.")
	case len(m.ending(".kml")) > 0:
		return Fault("The file is KMZ. " + Advice)
	case m["xl/workbook.xml"] != nil:
		return Fault("The file is an Excel workbook. Save it as CSV.")
	}
	return Fault("The ZIP archive has no .shp, .gpkg, .geojson or .csv file in it.")
}
