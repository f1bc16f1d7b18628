package sheet

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/xuri/excelize/v2"
)

const (
	maxUnpacked   = 8 << 20
	maxSharedText = 4 << 10
)

// checkArchive refuses a zip bomb, and the damage that excelize would read past, losing rows.
func checkArchive(data []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return errNotWorkbook
	}
	room := uint64(maxUnpacked)
	for _, file := range archive.File {
		if file.UncompressedSize64 > room {
			return fmt.Errorf("the workbook unpacks to more than the limit of %d MiB. Save the list as CSV", maxUnpacked>>20)
		}
		room -= file.UncompressedSize64
		part, err := file.Open()
		if err != nil {
			return errNotWorkbook
		}
		// The reader fails on a wrong checksum, and on more bytes than were declared.
		content, err := io.ReadAll(part)
		if errors.Join(err, part.Close()) != nil {
			return errNotWorkbook
		}
		if err := checkPart(content, strings.HasSuffix(strings.ToLower(file.Name), ".xml")); err != nil {
			return err
		}
	}
	return nil
}

// checkPart bounds what one row can swell to, since each of its cells may copy the same shared text.
func checkPart(content []byte, mustBeXML bool) error {
	decoder := xml.NewDecoder(bytes.NewReader(content))
	decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil }
	isWorksheet := bytes.Contains(content, []byte("sheetData"))
	for cells := 0; ; {
		token, err := decoder.Token()
		if err != nil {
			if mustBeXML && !errors.Is(err, io.EOF) {
				return errNotWorkbook
			}
			return nil
		}
		switch start, _ := token.(xml.StartElement); start.Name.Local {
		case "row":
			cells = 0
		case "c":
			if cells++; cells > excelize.MaxColumns && isWorksheet {
				return errNotWorkbook
			}
		case "si":
			begin := decoder.InputOffset()
			if decoder.Skip() != nil {
				return errNotWorkbook
			}
			if decoder.InputOffset()-begin > maxSharedText {
				return fmt.Errorf("a cell holds more than the limit of %d KiB. Save the list as CSV", maxSharedText>>10)
			}
		}
	}
}
