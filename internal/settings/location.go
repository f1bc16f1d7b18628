package settings

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/answerpoint/answerpoint/internal/ali"
)

// Location holds the documents about ALI.
type Location struct {
	ALI        *Document[ALI]
	Advisories *Document[[]Advisory]

	advisoryIndex atomic.Pointer[advisoryIndex]
}

func (s *Settings) defineLocation() {
	s.ALI = define(s, "ali", ALI{})
	s.Advisories = define(s, "advisories", []Advisory(nil))
}

// ALI is what admins decide about the ALI databases.
type ALI struct {
	AllowManual bool          `json:"allow_manual"`
	AllowTest   bool          `json:"allow_test"`
	Formats     []SavedFormat `json:"formats"`
	// Chosen names the format of each database that does not use the one in the configuration file.
	Chosen map[string]string `json:"chosen"`
	// AlsoChosen names the further formats of those databases.
	AlsoChosen map[string][]string `json:"also_chosen,omitempty"`
}

// SavedFormat is an admin's format, with what it was made from.
type SavedFormat struct {
	Format *ali.Format `json:"format"`
	Sample string      `json:"sample"`
	Marks  []ali.Mark  `json:"marks"`
}

// Saved is the index of an admin's format, or -1.
func (a ALI) Saved(name string) int {
	return slices.IndexFunc(a.Formats, func(saved SavedFormat) bool { return strings.EqualFold(saved.Format.Name, name) })
}

// Format finds a format, built in or an admin's.
func (a ALI) Format(name string) (*ali.Format, error) {
	if index := a.Saved(name); index >= 0 {
		return a.Formats[index].Format, nil
	}
	if format, err := ali.FormatNamed(name); err == nil {
		return format, nil
	}
	return nil, fmt.Errorf("there is no ALI format named %q; there are %s", name, strings.Join(a.FormatNames(), ", "))
}

// InUse names a database's formats: the admin's choice, or else those that the configuration file gives it.
func (a ALI) InUse(database string, configured []string) []string {
	if first := a.Chosen[database]; first != "" {
		return append([]string{first}, a.AlsoChosen[database]...)
	}
	return configured
}

// Choose gives a database its formats, of which there is at least one. It records no
// choice that is the configuration file's, so that a change to the file still counts.
func (a *ALI) Choose(database string, formats, configured []string) {
	chosen, also := map[string]string{}, map[string][]string{}
	maps.Copy(chosen, a.Chosen)
	maps.Copy(also, a.AlsoChosen)
	a.Chosen, a.AlsoChosen = chosen, also
	delete(chosen, database)
	delete(also, database)
	further := slices.DeleteFunc(slices.Clone(formats[1:]), func(name string) bool { return strings.EqualFold(name, formats[0]) })
	inOrder := func(names []string) []string {
		return slices.Sorted(strings.SplitSeq(strings.ToUpper(strings.Join(names, "\n")), "\n"))
	}
	if !strings.EqualFold(formats[0], configured[0]) || !slices.Equal(inOrder(further), inOrder(configured[1:])) {
		chosen[database], also[database] = formats[0], further
	}
}

// FormatNames lists every format, the built-in ones first.
func (a ALI) FormatNames() (names []string) {
	for _, format := range ali.BuiltIn() {
		names = append(names, format.Name)
	}
	for _, saved := range a.Formats {
		names = append(names, saved.Format.Name)
	}
	return names
}
