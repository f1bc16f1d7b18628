package calls

import (
	"os"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func publishedFields(kind reflect.Type) (names []string) {
	for field := range kind.Fields() {
		switch name, _, _ := strings.Cut(field.Tag.Get("json"), ","); {
		case field.Type == reflect.TypeFor[About](), !field.IsExported(), name == "-":
		case field.Anonymous && name == "":
			names = append(names, publishedFields(field.Type)...)
		default:
			names = append(names, "`"+name+"`")
		}
	}
	return names
}

func TestTheManualListsEveryEventWithItsFields(t *testing.T) {
	manual, err := os.ReadFile("../../docs/connecting/api.md")
	if err != nil {
		t.Fatal(err)
	}
	_, section, _ := strings.Cut(string(manual), "\n## Events\n")
	rows := regexp.MustCompile("(?m)^\\| `\\w+`.*?\\|.*?\\|").FindAllString(section, -1)
	for name, event := range eventTypes {
		mark := map[bool]string{true: " †"}[IsPrivate(event)]
		if row := "| `" + name + "`" + mark + " | " + strings.Join(publishedFields(reflect.TypeOf(event)), ", ") + " |"; !slices.Contains(rows, row) {
			t.Errorf("docs/connecting/api.md lacks a row that begins: %s", row)
		}
	}
	if len(rows) != len(eventTypes) {
		t.Errorf("docs/connecting/api.md lists %d events, and there are %d", len(rows), len(eventTypes))
	}
}
