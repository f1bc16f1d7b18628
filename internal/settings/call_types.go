package settings

import (
	"slices"
	"strings"

	"github.com/answerpoint/answerpoint/internal/calls"
)

// MaxCallTypes bounds the types that admins add to the fixed ones.
const MaxCallTypes = 40

// FixedCallTypes are on every center's list, after its own.
func FixedCallTypes() []calls.CallType { return []calls.CallType{"false", "accidental", "test"} }

func defaultCallTypes() []calls.CallType {
	return []calls.CallType{"police", "fire", "medical", "traffic", "non-emergency"}
}

// CallTypes lists what a call can be given, in the order to offer them.
func (s *Settings) CallTypes() []calls.CallType {
	return slices.Concat(s.OwnCallTypes.Get(), FixedCallTypes())
}

// CallTypeNamed finds a type on the list, whatever its case. An empty name is no type.
func (s *Settings) CallTypeNamed(name string) (calls.CallType, error) {
	list := s.CallTypes()
	if index := indexOfType(list, strings.TrimSpace(name)); index >= 0 {
		return list[index], nil
	}
	if strings.TrimSpace(name) == "" {
		return "", nil
	}
	names := make([]string, len(list))
	for index, known := range list {
		names[index] = string(known)
	}
	return "", Invalid("There is no such call type. The types are: %s.", strings.Join(names, ", "))
}

func indexOfType(list []calls.CallType, name string) int {
	return slices.IndexFunc(list, func(known calls.CallType) bool { return strings.EqualFold(string(known), name) })
}

// CleanCallTypes reads the types as an admin typed them, one to a line. One that is
// shown as it was before keeps its stored spelling, which programs may rely on.
func CleanCallTypes(typed string, stored []calls.CallType) ([]calls.CallType, error) {
	list := []calls.CallType{}
	for index, line := range strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(typed), "\n") {
		name, err := CleanLabel("The name", line, calls.MaxTypeName)
		switch {
		case err != nil:
			return nil, Invalid("Line %d: %v", index+1, err)
		case name == "", indexOfType(FixedCallTypes(), name) >= 0: // those are on the list anyway
			continue
		case indexOfType(list, name) >= 0:
			return nil, Invalid("Line %d: %q is on the list twice.", index+1, name)
		case len(list) == MaxCallTypes:
			return nil, Invalid("The list can hold at most %d types.", MaxCallTypes)
		}
		if old := indexOfType(stored, name); old >= 0 && stored[old].InWords() == name {
			name = string(stored[old])
		}
		list = append(list, calls.CallType(name))
	}
	return list, nil
}
