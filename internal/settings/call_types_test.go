package settings

import (
	"fmt"
	"strings"
	"testing"
)

func TestCallTypesAreReadAsAnAdminTypesThem(t *testing.T) {
	var many strings.Builder
	for index := range MaxCallTypes + 1 {
		fmt.Fprintln(&many, "Type", index)
	}
	for typed, want := range map[string]string{
		"\ufeffMedical\r\n\r\n  Barn   fire \rFIRE\nTest": `["medical" "Barn fire" "FIRE"]`,
		"":                              "[]",
		"Fire\n\nfire":                  `Line 3: "fire" is on the list twice.`,
		"a\n" + strings.Repeat("é", 41): "Line 2: The name can be at most 40 characters long.",
		many.String():                   "The list can hold at most 40 types.",
	} {
		list, err := CleanCallTypes(typed, defaultCallTypes())
		got := fmt.Sprintf("%q", list)
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%.40q: got %s, want %s", typed, got, want)
		}
	}
}
