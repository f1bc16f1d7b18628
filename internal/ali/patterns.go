package ali

import (
	"regexp"
	"sync"
)

// builtInPatterns are compiled once. Compiling them for each record was a tenth of a surge's work.
var builtInPatterns = sync.OnceValue(func() map[string]*regexp.Regexp {
	compiled := map[string]*regexp.Regexp{}
	layouts := BuiltIn()
	for _, format := range BuiltIn() {
		layouts = append(layouts, format.Variants...)
	}
	for _, format := range layouts {
		for _, field := range format.Fields {
			compiled[field.Shape] = regexp.MustCompile(field.Shape)
		}
		for _, check := range format.Checks {
			compiled[check.Pattern] = regexp.MustCompile(check.Pattern)
		}
	}
	return compiled
})

func compile(pattern string) (*regexp.Regexp, error) {
	if compiled := builtInPatterns()[pattern]; compiled != nil {
		return compiled, nil
	}
	return regexp.Compile(pattern)
}

func matches(pattern, text string) bool {
	compiled, err := compile(pattern)
	return err == nil && compiled.MatchString(text)
}
