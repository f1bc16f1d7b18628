package mapfile

import (
	"context"
	"database/sql"
	"errors"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"modernc.org/sqlite"
	codes "modernc.org/sqlite/lib"
)

// geoPackage is an open GeoPackage. Only its plain tables are read, since a view can compute without end.
type geoPackage struct{ *sql.Conn }

const plainTables = `SELECT name FROM sqlite_schema WHERE type = 'table' AND rootpage > 0`

func (f *File) addGeoPackage(ctx context.Context, open opener) error {
	content, err := open()
	if err != nil {
		return err
	}
	copied, err := keep(content, true)
	if err != nil {
		return err
	}
	f.closers = append(f.closers, copied.Close)
	address := url.URL{Scheme: "file", Path: filepath.ToSlash(copied.file.Name()), RawQuery: "mode=ro&immutable=1&_pragma=trusted_schema(0)&_pragma=cell_size_check(1)"}
	db, err := sql.Open("sqlite", address.String())
	if err != nil {
		return err
	}
	f.closers = append(f.closers, db.Close)
	conn, err := db.Conn(ctx)
	if err != nil {
		return err
	}
	f.closers = append(f.closers, conn.Close)
	if _, err := sqlite.Limit(conn, codes.SQLITE_LIMIT_LENGTH, maxFeatureBytes); err != nil {
		return err
	}
	tables, err := geoPackage{conn}.tables(ctx)
	_ = os.Remove(copied.file.Name()) // SQLite has it open by now; see Keep
	f.Tables = append(f.Tables, tables...)
	return err
}

// each visits a query's rows as text, in which a blob keeps its bytes.
func (g geoPackage) each(ctx context.Context, visit func([]string) error, query string, args ...any) error {
	rows, err := g.QueryContext(ctx, query, args...)
	if err != nil {
		return err
	}
	defer rows.Close()
	names, err := rows.Columns()
	if err != nil {
		return err
	}
	cells, targets := make([]any, len(names)), make([]any, len(names))
	for index := range cells {
		targets[index] = &cells[index]
	}
	for rows.Next() {
		if err := rows.Scan(targets...); err != nil {
			return err
		}
		values := make([]string, len(cells))
		for index, cell := range cells {
			values[index] = textOf(cell)
		}
		if err := visit(values); err != nil {
			return err
		}
	}
	return rows.Err()
}

// textOf gives a value from SQLite or from JSON as text.
func textOf(value any) string {
	switch value := value.(type) {
	case string:
		return value
	case []byte:
		return string(value)
	case int64:
		return strconv.FormatInt(value, 10)
	case float64:
		return strconv.FormatFloat(value, 'f', -1, 64)
	}
	return ""
}

func (g geoPackage) tables(ctx context.Context) (tables []*Table, err error) {
	var found int
	err = g.QueryRowContext(ctx, `SELECT count(*) FROM (`+plainTables+`) WHERE name IN ('gpkg_geometry_columns', 'gpkg_spatial_ref_sys')`).Scan(&found)
	if err == nil && found == 2 {
		err = g.each(ctx, func(row []string) error {
			if tables = append(tables, g.table(row[0], row[1], row[2], row[3])); len(tables) > maxTables {
				return errTooManyTables
			}
			return nil
		}, `SELECT table_name, column_name, upper(geometry_type_name), srs_id FROM gpkg_geometry_columns WHERE table_name COLLATE NOCASE IN (`+plainTables+`)`)
	}
	if err == nil && len(tables) == 0 {
		err = Fault("The file is a database with no GeoPackage table of features. " + Advice)
	}
	return tables, err
}

func (g geoPackage) table(name, geometry, holds, system string) *Table {
	t := &Table{Name: cleanName(name), Format: "GeoPackage"}
	t.Holds = map[string]string{
		"POINT": APoint, "LINESTRING": ALine, "CURVE": ALine, "COMPOUNDCURVE": ALine, "POLYGON": APolygon, "CURVEPOLYGON": APolygon, "SURFACE": APolygon,
	}[strings.TrimPrefix(holds, "MULTI")]
	t.read = func(ctx context.Context, shapes bool, visit func(Record) error) error {
		var names []string
		err := g.each(ctx, func(row []string) error { names = append(names, row[0]); return nil },
			`SELECT name FROM pragma_table_info(?) WHERE name != ? COLLATE NOCASE AND upper(type) NOT LIKE 'BLOB%'`, name, geometry)
		if err := errors.Join(err, t.setColumns(names), g.readSystem(ctx, t, system)); err != nil {
			return err
		}
		selected := []string{"NULL"}
		if shapes {
			selected[0] = "t." + quoted(geometry)
		}
		for _, column := range names {
			// As an expression it has no declared type, by which the driver would parse dates.
			selected = append(selected, "iif(typeof(t."+quoted(column)+") = 'text', substr(t."+quoted(column)+", 1, 500), t."+quoted(column)+")")
		}
		return g.each(ctx, func(row []string) error {
			shapes, err := packagedShapes([]byte(row[0]))
			if err != nil {
				return err
			}
			return visit(Record{Values: row[1:], Shapes: shapes})
		}, "SELECT "+strings.Join(selected, ", ")+" FROM "+quoted(name)+" t")
	}
	return t
}

func quoted(name string) string { return `"` + strings.ReplaceAll(name, `"`, `""`) + `"` }

// readSystem leaves the table's system empty for the two that the standard keeps for "undefined".
func (g geoPackage) readSystem(ctx context.Context, t *Table, id string) error {
	return g.each(ctx, func(row []string) error {
		switch definition := row[0]; {
		case slices.Contains([]string{"0", "-1"}, id), strings.Contains(definition, `"Undefined`):
		case strings.Contains(definition, "["):
			t.System = definition
		case !strings.EqualFold(row[1], "NONE"):
			t.System = row[1] + ":" + row[2]
		}
		return nil
	}, `SELECT definition, organization, organization_coordsys_id FROM gpkg_spatial_ref_sys WHERE srs_id = ? LIMIT 1`, id)
}

// packagedShapes reads the header that a GeoPackage puts before well-known binary, and then that.
func packagedShapes(blob []byte) ([]Shape, error) {
	const emptyFlag = 1 << 4
	if len(blob) == 0 {
		return nil, nil
	}
	c := &cursor{rest: blob}
	header := c.take(8)
	envelope := int(header[3] >> 1 & 7)
	switch {
	case string(header[:2]) != "GP", envelope > 4:
		return nil, errBadShape
	case header[3]&emptyFlag != 0:
		return nil, nil
	}
	c.take([...]int{0, 32, 48, 48, 64}[envelope])
	shapes := c.wkb(0)
	return shapes, c.err
}
