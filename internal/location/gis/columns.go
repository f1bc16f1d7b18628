package gis

import (
	"context"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/answerpoint/answerpoint/internal/location/gis/mapfile"
	"github.com/answerpoint/answerpoint/internal/location/postal"
)

const (
	maxFieldLength = 120
	sampleSize     = 200
)

// column is a field of a file, with values from all through it.
type column struct {
	name   string
	plain  string // the name in lower case, with no punctuation
	index  int
	filled int      // how many records have a value
	values []string // every stride-th of those
	stride int
	taken  bool
	// noDecimals is whether some number lacks three zero decimals, so that 1.000 is a thousand.
	noDecimals bool
}

// tidy gives "" for the ways that exports write no value.
func tidy(value string) string {
	if value == "" {
		return ""
	}
	if value = mapfile.Tidy(value); strings.EqualFold(strings.Trim(value, "<>"), "null") || slices.Contains([]string{"N/A", "#N/A", "n/a", `\N`, "-", "NaN"}, value) {
		return ""
	}
	if len(value) > maxFieldLength {
		value = strings.ToValidUTF8(value[:maxFieldLength], "")
	}
	// A number that passed through a column of decimals.
	if whole, fraction, found := strings.Cut(value, "."); found && whole != "" && strings.Trim(whole, "0123456789") == "" && strings.Trim(fraction, "0") == "" {
		return whole
	}
	return value
}

// survey reads a whole table, since a direction may be filled in only a few of its last records.
func survey(ctx context.Context, table *mapfile.Table) (columns []*column, records int, err error) {
	grow := func() {
		for _, name := range table.Columns[len(columns):] {
			plain := strings.ToLower(strings.Join(postal.Words(strings.NewReplacer("#", "num", "/", "").Replace(name)), ""))
			columns = append(columns, &column{name: name, plain: plain, index: len(columns), stride: 1})
		}
	}
	err = table.Each(ctx, false, func(number int, record mapfile.Record) error {
		grow()
		records = number
		for index, value := range record.Values {
			if value != "" {
				columns[index].see(value)
			}
		}
		return nil
	})
	return columns, records, err
}

func (c *column) see(value string) {
	if number := strings.TrimSpace(value); !c.noDecimals && !strings.HasSuffix(number, ".000") {
		c.noDecimals = groupedNumber.MatchString(number)
	}
	if c.filled%c.stride == 0 {
		if value = tidy(strings.ToValidUTF8(value, "?")); value == "" {
			return
		}
		c.values = append(c.values, strings.Clone(value))
	}
	if c.filled++; len(c.values) == 2*sampleSize {
		for index := range sampleSize {
			c.values[index] = c.values[2*index]
		}
		c.values, c.stride = c.values[:sampleSize], 2*c.stride
	}
}

// share is the part of the values that something is true of.
func (c *column) share(is func(value string) bool) float64 {
	count := 0
	for _, value := range c.values {
		if is(value) {
			count++
		}
	}
	return float64(count) / float64(max(1, len(c.values)))
}

func (c *column) distinct() int { return len(slices.Compact(slices.Sorted(slices.Values(c.values)))) }

// atLeast makes a test of a column from a test of a value.
func atLeast(share float64, is func(string) bool) func(*column) bool {
	return func(c *column) bool { return c.share(is) >= share }
}

func oneWord(value string) string { return strings.Join(postal.Words(value), "") }

func isDirection(value string) bool { return postal.Direction(oneWord(value)) != "" }

func isType(value string) bool { return postal.StreetType(oneWord(value)) != "" }

func hasLetter(value string) bool { return strings.ContainsFunc(value, unicode.IsLetter) }

func hasDigit(value string) bool { return strings.ContainsFunc(value, unicode.IsDigit) }

// endsAsStreet is true of "Oak St" and "Niles Rd SE".
func endsAsStreet(value string) bool {
	words := postal.Words(value)
	if len(words) > 2 && postal.Direction(words[len(words)-1]) != "" {
		words = words[:len(words)-1]
	}
	return len(words) > 1 && postal.StreetType(words[len(words)-1]) != ""
}

var (
	houseNumberPattern = regexp.MustCompile(`(?i)^([NSEW]\d+ ?)?[NSEW]?\d{1,6}(-\d+)?([ -]?[A-Z]| 1/2| ?½|\.5)?$`)
	addressPattern     = regexp.MustCompile(`(?i)^[NSEW]?\d[\dA-Z/-]* .*\pL`)
	ordinalPattern     = regexp.MustCompile(`(?i)^\d+(st|nd|rd|th| mile)\b`)
	countyPattern      = regexp.MustCompile(`(?i)\b(county|parish)$`)
)

var groupedNumber = regexp.MustCompile(`^(\d{1,3})(?:[,.' ](\d{3}))?(?:[.,]00?)?$`)

// ungrouped undoes what a spreadsheet does to a house number, as in 1,032.00.
func ungrouped(number string) string { return groupedNumber.ReplaceAllString(number, "$1$2") }

// isAddress tells "418 Oak St" from the streets "5th Ave" and "12 St".
func isAddress(value string) bool {
	_, rest, _ := strings.Cut(value, " ")
	return addressPattern.MatchString(value) && !ordinalPattern.MatchString(value) && !isType(rest)
}

var (
	areDirections     = atLeast(0.7, isDirection)
	areHouseNumbers   = atLeast(0.6, func(value string) bool { return houseNumberPattern.MatchString(ungrouped(value)) })
	areAddresses      = atLeast(0.5, isAddress)
	areStates         = atLeast(0.6, func(value string) bool { return postal.State(value) != "" })
	areWords          = atLeast(0.6, func(value string) bool { return hasLetter(value) && !isDirection(value) })
	areNumberPrefixes = atLeast(0.6, func(value string) bool { return len(value) <= 15 })
	areNumberSuffixes = atLeast(0.6, func(value string) bool {
		return len(value) <= 4 && !isType(value) && (len(value) == 1 || !isDirection(value))
	})
	areRangeEnds = atLeast(0.6, func(value string) bool { return strings.Trim(value, "-0123456789") == "" })
	areStreets   = atLeast(0.5, func(value string) bool { return !isAddress(value) })
	// A municipality may be the county, which ALI does not name.
	areTowns = atLeast(0.5, func(value string) bool {
		return len(value) > 2 && hasLetter(value) && !countyPattern.MatchString(value)
	})
	// Counties have abbreviations of their own, such as LA and BV.
	areTypes = atLeast(0.4, isType)

	areCoordinates = atLeast(0.5, func(value string) bool {
		number, isNumber := mapfile.Coordinate(value)
		_, isPoint := mapfile.PointInText(value)
		return isNumber && number != 0 || isPoint
	})
)
