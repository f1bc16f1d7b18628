package sheet

import (
	"archive/zip"
	"bytes"
	"encoding/csv"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"pgregory.net/rapid"

	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

func TestMain(m *testing.M) {
	testkit.SeedProperties()
	os.Exit(m.Run())
}

var named = Options{IsHeader: func(cells []string) bool { return slices.Contains(cells, "Name") && slices.Contains(cells, "Number") }}

func must(t rapid.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestWhatASpreadsheetWouldRunOrShortenIsGuarded(t *testing.T) {
	for cell, want := range map[string]string{
		"=1+1": "'=1+1", "+1802": "'+1802", "-1+2": "'-1+2", "@SUM(A1)": "'@SUM(A1)", "\u200b=1": "'\u200b=1", "\tx": "'\tx", "a;=1": "a;'=1",
		"00217": "'00217", "123456789012": "'123456789012", "8025550142": "8025550142", "-72.575": "-72.575", "Fire - north": "Fire - north",
	} {
		if got := protect(cell); got != want {
			t.Errorf("%q is written %q, want %q", cell, got, want)
		}
	}
}

func TestWrittenCellsAreSafeAndReadBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		cell := strings.TrimSpace(rapid.StringOf(rapid.RuneFrom([]rune("=+-@'\";, \t\naé01"))).Draw(t, "cell"))
		var file bytes.Buffer
		must(t, WriteCSV(&file, [][]string{{"Name", "Number"}, {"x", cell}}))
		seen, err := csv.NewReader(bytes.NewReader(file.Bytes())).ReadAll()
		must(t, err)
		for part := range strings.SplitSeq(seen[1][1], ";") {
			if strings.IndexAny(part, "=+@") == 0 {
				t.Fatalf("%q holds a formula", seen[1][1])
			}
		}
		table, err := Read(file.Bytes(), named)
		must(t, err)
		if got := table.Rows[0].Cells[1]; got != cell {
			t.Fatalf("read back %q", got)
		}
	})
}

func TestCSVIsReadAsPeopleSaveIt(t *testing.T) {
	for _, text := range []string{
		"Name,Number\nTow,1",
		"sep=;\r\nName;Number\r\n;\r\nTow;1\r\n\x1a",
		"Our \"best\" list, 2026; draft\n\n,,\nName\tNumber\t\nTow\t1\t\n",
		"Name | Number\rTow | 1\r",
		"\"Name\", \"Number\"\n\"Tow\", =\"1\"\nName,Number\n",
	} {
		table, err := Read([]byte(text), named)
		if err != nil || len(table.Rows) != 1 || !slices.Equal(table.Rows[0].Cells[:2], []string{"Tow", "1"}) {
			t.Errorf("%q: %+v, %v", text, table, err)
		}
	}
}

func workbook(t *testing.T, fill func(book *excelize.File)) []byte {
	book := excelize.NewFile()
	must(t, book.SetSheetRow("Sheet1", "A1", &[]any{"County list"}))
	must(t, book.SetSheetRow("Sheet1", "A3", &[]any{"Name", "Number"}))
	must(t, book.SetSheetRow("Sheet1", "A4", &[]any{"Tow", 8025550142}))
	fill(book)
	data, err := book.WriteToBuffer()
	must(t, err)
	return data.Bytes()
}

func TestAWorkbookCellGivesTheDigitsThatWereMeant(t *testing.T) {
	for _, c := range []struct {
		value        any
		format, want string
	}{
		{8025550142, "General", "8025550142"},
		{8025550142, "0.00E+00", "8025550142"},
		{8025550142, "#,##0.00", "8025550142"},
		{8025550142, `\(000\)\ 000\-0000`, "(802) 555-0142"},
		{118025550142, "General", "118025550142"},
		{118025550142, "0000000000000", "0118025550142"},
		{37135, "m/d/yyyy", "9/1/2001"},
		{"12345678901234567890", "@", "12345678901234567890"},
	} {
		table, err := Read(workbook(t, func(book *excelize.File) {
			style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &c.format})
			must(t, err)
			must(t, book.SetCellValue("Sheet1", "B4", c.value))
			must(t, book.SetCellStyle("Sheet1", "B4", "B4", style))
		}), named)
		must(t, err)
		if row := table.Rows[0]; row.Number != 4 || row.Cells[1] != c.want {
			t.Errorf("%v as %s: %+v, want %s", c.value, c.format, row, c.want)
		}
	}
}

func TestBadFilesAreRefusedWithTheCause(t *testing.T) {
	var bomb bytes.Buffer
	archive := zip.NewWriter(&bomb)
	part, err := archive.Create("xl/sharedStrings.xml")
	must(t, err)
	_, err = part.Write(make([]byte, maxUnpacked+1))
	must(t, err)
	must(t, archive.Close())
	damaged := workbook(t, func(*excelize.File) {})
	damaged[bytes.Index(damaged, []byte("sheet1.xml"))+200] ^= 0x55

	for words, data := range map[string][]byte{
		"unpacks to more": bomb.Bytes(),
		"damaged":         damaged,
		"both hold": workbook(t, func(book *excelize.File) {
			index, err := book.NewSheet("Old")
			must(t, err)
			must(t, book.CopySheet(0, index))
		}),
		"cells": workbook(t, func(book *excelize.File) {
			for row := range 40 {
				must(t, book.SetCellValue("Sheet1", fmt.Sprint("XFD", 5+row), 1))
			}
		}),
		"a cell holds": workbook(t, func(book *excelize.File) {
			must(t, book.SetCellValue("Sheet1", "C4", strings.Repeat("x", maxSharedText+1)))
		}),
		"old .xls":             []byte("\xd0\xcf\x11\xe0"),
		"larger than":          make([]byte, MaxBytes+1),
		"longer than":          bytes.Repeat([]byte(","), maxLineBytes+1),
		"no header":            []byte("Tow,1\n"),
		"line 2 is not closed": []byte("Name,Number,Notes\nTow,1,\"nights\nGas,2,\n"),
	} {
		if _, err := Read(data, named); err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("got %v, want %q", err, words)
		}
	}
}
