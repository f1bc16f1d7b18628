package ali

import (
	"fmt"
	"slices"
	"strings"
)

// The first line of both formats: number, class of service, date and time.
const (
	numberLine      = `^\(\d{3}\) \d{3}-\d{4}( .{0,4}| .{4} [\d/: ]{1,14})?$`
	blankNumberLine = "                    " + clockMark
)

// BuiltIn lists the formats that need no defining.
func BuiltIn() []*Format { return []*Format{format30W(), formatXY()} }

// FormatNamed gives a copy of a built-in format.
func FormatNamed(name string) (*Format, error) {
	for _, f := range BuiltIn() {
		if strings.EqualFold(strings.TrimSpace(name), f.Name) {
			return f, nil
		}
	}
	return nil, fmt.Errorf("there is no ALI format named %q; the built-in ones are 30W and XY", name)
}

// leadingFields are where both formats have them.
func leadingFields() []Field {
	return []Field{
		{Name: "number", Line: 1, Width: 14, Mask: "(###) ###-####"},
		{Name: "class", Line: 1, Column: 15, Width: 4},
		{Name: "name", Line: 2},
		{Name: "house_number", Line: 3, Width: 10},
		{Name: "house_suffix", Line: 3, Column: 11, Width: 4},
		{Name: "direction", Line: 4, Width: 2},
	}
}

func format30W() *Format {
	f := layout30W()
	f.Variants = []*Format{
		withWideLocation(layout30W()), withAgenciesOnLine8(layout30W()), withAgenciesOnLine8(withWideLocation(layout30W())),
	}
	return f
}

// withWideLocation is the layout of NENA-STA-030.1's figures 6 to 10. Its location has 25 columns, since there is no PSAP ID.
// Only a location that runs past column 19 tells it from the main one.
func withWideLocation(f *Format) *Format {
	f.Fields[slices.IndexFunc(f.Fields, func(field Field) bool { return field.Name == "location" })].Width = 25
	f.Checks = append(slices.DeleteFunc(f.Checks, func(check Check) bool { return check.Line == 6 }),
		Check{6, `^(.{0,25}|.{25} [\d ]{1,5})$`})
	return f
}

// withAgenciesOnLine8 is the wireline record of some hosts, which has no company, position or PSAP.
func withAgenciesOnLine8(f *Format) *Format {
	f.Fields = slices.DeleteFunc(f.Fields, func(field Field) bool { return field.Line >= 8 })
	f.Checks = append(slices.DeleteFunc(f.Checks, func(check Check) bool { return check.Line >= 8 }),
		Check{8, `^[^=]{33,128}$`})
	f.ListLine, f.ListWidth, f.Once = 8, 32, []string{"P#", "CALLBK="}
	return f
}

func layout30W() *Format {
	return &Format{
		Name:      "30W",
		FirstLine: 1,
		Fields: append(leadingFields(), []Field{
			{Name: "pilot", Line: 3, Column: 19},
			{Name: "street", Line: 4, Column: 3, Width: 22},
			{Name: "street", Line: 5},
			{Name: "callback", Label: "CALLBK=", Width: 13},
			{Name: "location", Line: 6, Width: 20},
			{Name: "esn", Line: 6, Column: 26, Width: 5},
			{Name: "state", Line: 7, Width: 2},
			{Name: "community", Line: 7, Column: 3},
			{Name: "company", Line: 8, Column: 22, Width: 10},
			{Name: "lat", Line: 9, Width: 11},
			{Name: "lon", Line: 9, Column: 12, Width: 11},
			{Name: "uncertainty_m", Line: 9, Column: 23, Indent: 1},
		}...),
		List:     []string{"police", "fire", "ems"},
		ListLine: 11,
		Checks: []Check{
			{1, numberLine},
			{3, `^(.{0,10}|.{10} .{1,4}|.{10} .{4}  P#[-\d ]{0,12})$`},
			{4, `^([NSEWO ]{0,2}|[NSEWO ]{2} .{1,22})$`},
			{5, `^.{0,32}$`},
			{6, `^(.{0,20}|.{20}  .{1,3}|.{20}  .{3} [\d ]{1,5})$`},
			{7, `^(([A-Za-z]{2}|  )( .{1,29})?)?$`},
			{8, `^(.{0,18}|.{18}TEL=.*)$`},
			{10, `^PSAP=`},
		},
		Once:  []string{"PSAP=", "TEL=", "CALLBK="},
		Blank: []string{1: blankNumberLine, 3: "                 P#", 8: "                  TEL=", 10: "PSAP=", 13: ""},
	}
}

// formatXY has the address in fixed lines, and labels on all that follows it.
func formatXY() *Format {
	return &Format{
		Name:      "XY",
		FirstLine: 1,
		LabelLine: 7,
		Fields: append(leadingFields(), []Field{
			{Name: "street", Line: 4, Column: 3},
			{Name: "location", Line: 5},
			{Name: "community", Line: 6, Width: 28},
			{Name: "state", Line: 6, Column: 29, Width: 2},
			{Name: "pilot", Label: "P#", Line: 7, Column: 2},
			{Name: "callback", Label: "ALT#", Line: 7, Column: 19},
			{Name: "company", Label: "LEC", Line: 8, Column: 4},
			{Name: "esn", Label: "ESN", Line: 8, Column: 19},
			{Name: "lon", Label: "X", Line: 9, Column: 2},
			{Name: "lat", Label: "Y", Line: 9, Column: 17},
			{Name: "confidence", Label: "CF", Line: 10, Column: 3},
			{Name: "uncertainty_m", Label: "UNC", Line: 10, Column: 19},
			{Name: "altitude_m", Label: "Z", Line: 11, Column: 2},
			{Name: "altitude_uncertainty_m", Label: "ZUNC", Line: 11, Column: 20},
		}...),
		List:     []string{"police", "fire", "ems"},
		ListLine: 12,
		Checks: []Check{
			{1, numberLine},
			{3, `^( *[A-Z]?\d\S*( +\S{1,4})?)?$`},
			{3, `^(.{0,10}|.{10} .{1,4})$`},
			{4, `^([NSEWO ]{0,2}|[NSEWO ]{2} .+)$`},
			{6, `^(.{0,28}|.{28} [A-Za-z]{2})$`},
			{7, `^P#.* ALT#`},
			{8, `^LEC\b.* ESN`},
			{9, `^X[^A-Z]* Y[^A-Z]*$`},
			{10, `^CF[^A-Z]* UNC[^A-Z]*$`},
			{11, `^(Z[^A-Z]* ZUNC[^A-Z]*)?$`},
		},
		Once: []string{"ALT#"},
		Blank: []string{
			1: blankNumberLine, 7: "P#             ALT#", 8: "LEC            ESN",
			9: "X              Y", 10: "CF             UNC", 11: "Z              ZUNC", 14: "",
		},
	}
}
