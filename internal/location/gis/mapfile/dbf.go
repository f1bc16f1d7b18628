package mapfile

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
	"strings"
)

// maxRows leaves room for the rows that are marked as deleted.
const maxRows = 2 * MaxFeatures

// dbf is a dBASE table, read in order.
type dbf struct {
	content        *bufio.Reader
	count, rowSize int
	language       byte
	names          []string
	widths         []int
	numeric        []bool
}

func openDBF(content io.Reader) (*dbf, error) {
	const entry = 32
	d := &dbf{content: bufio.NewReaderSize(content, 64<<10)}
	header := make([]byte, entry)
	if _, err := io.ReadFull(d.content, header); err != nil {
		return nil, err
	}
	d.count = int(min(binary.LittleEndian.Uint32(header[4:]), maxRows+1))
	d.rowSize, d.language = int(binary.LittleEndian.Uint16(header[10:])), header[29]
	if d.count > maxRows {
		return nil, Faultf("The file has more than the limit of %d features.", MaxFeatures)
	}
	fields := make([]byte, max(0, int(binary.LittleEndian.Uint16(header[8:]))-entry))
	if _, err := io.ReadFull(d.content, fields); err != nil {
		return nil, err
	}
	used := 1 // a row begins with its mark of deletion
	for ; len(fields) >= entry && fields[0] != '\r'; fields = fields[entry:] {
		name, _, _ := strings.Cut(string(fields[:11]), "\x00")
		d.names, d.widths = append(d.names, name), append(d.widths, int(fields[16]))
		d.numeric = append(d.numeric, fields[11] == 'N' || fields[11] == 'F')
		used += int(fields[16])
	}
	if used > d.rowSize {
		return nil, errors.New("the .dbf has fields wider than its rows")
	}
	return d, nil
}

// each visits the rows that are not deleted.
func (d *dbf) each(visit func(index int, values []string) error) error {
	row := make([]byte, d.rowSize)
	for index := range d.count {
		if _, err := io.ReadFull(d.content, row); err != nil {
			return err
		}
		if row[0] == '*' {
			continue
		}
		values, rest := make([]string, len(d.widths)), string(row[1:])
		for column, width := range d.widths {
			values[column], _, _ = strings.Cut(rest[:width], "\x00")
			if values[column], rest = strings.Trim(values[column], " "), rest[width:]; d.numeric[column] {
				values[column] = strings.Trim(values[column], "*") // which stand for no number
			}
		}
		if err := visit(index, values); err != nil {
			return err
		}
	}
	_, err := io.Copy(io.Discard, d.content) // an archive's checksum is tested at the end
	return err
}
