package config

import (
	"errors"
	"fmt"
	"log/slog"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"unicode"

	"github.com/pelletier/go-toml/v2"
)

var (
	wrongTypePattern = regexp.MustCompile(`^cannot (?:decode TOML|store) .* (?:of type|into|in a|in) (\S+)$`)
	// A Windows path has a drive or a backslash. TOML turns the likes of \t and \n into control characters.
	windowsPathPattern = regexp.MustCompile(`^[A-Za-z]:[/\\]|[\\\x00-\x1f]`)
	pathLinePattern    = regexp.MustCompile(`^[^#=]*=\s*["'](?:[A-Za-z]:[/\\]|[^"']*\\)`)
)

const aTable = "a table of keys"

const windowsPathAdvice = `write a path on this server with forward slashes, as in "/var/lib/answerpoint"`

// explain puts a TOML error in terms of the file's lines and keys.
func explain(err error, text string) error {
	if unknown, ok := errors.AsType[*toml.StrictMissingError](err); ok {
		var problems []error
		for _, key := range unknown.Errors {
			line, _ := key.Position()
			problems = append(problems, fmt.Errorf("line %d: unknown key %q", line, strings.Join(key.Key(), ".")))
		}
		return errors.Join(problems...)
	}
	malformed, ok := errors.AsType[*toml.DecodeError](err)
	if !ok {
		return err
	}
	number, column := malformed.Position()
	lines := strings.Split(text, "\n")
	line := lines[min(max(number, 1), len(lines))-1]
	return fmt.Errorf("line %d: %s", number, cause(strings.TrimPrefix(malformed.Error(), "toml: "), line, column))
}

// cause names the slip behind a parser's message, where it is a common one.
func cause(message, line string, column int) string {
	key, value, assigns := strings.Cut(line, "=")
	key, value = strings.TrimSpace(key), strings.TrimSpace(value)
	rest := line[min(max(column-1, 0), len(line)):]
	switch wrongType := wrongTypePattern.FindStringSubmatch(message); {
	case wrongType != nil && strings.HasPrefix(key, "[[") && describeType(wrongType[1]) == aTable:
		return fmt.Sprintf("there is only one of this table, so write [%s]", tableName(key))
	case wrongType != nil:
		return "this value should be " + describeType(wrongType[1])
	case strings.Contains(message, "escape") || strings.HasPrefix(rest, `\`):
		return `a backslash between double quotes starts an escape: ` + windowsPathAdvice + `, and put a password that has one in 'single quotes'`
	case strings.ContainsAny(line, "“”„‘’"):
		return `it has curly quotes, as a word processor types them: use straight ones (")`
	case strings.ContainsAny(line, "\u00a0\u202f\u200b\ufeff"):
		return "it has a no-break or invisible space, as pasted from a document: type the line again"
	case strings.HasPrefix(key, "```"):
		return "the ``` marks around an example are not part of it: remove them"
	case assigns && value != "" && !strings.ContainsAny(value[:1], `"'[{`) && !strings.Contains(message, "already"):
		return fmt.Sprintf(`the value of %s is not "text in quotes", a plain whole number, true or false`, key)
	}
	return message
}

func tableName(header string) string {
	name, _, _ := strings.Cut(strings.TrimLeft(header, "["), "]")
	return name
}

func describeType(goType string) string {
	switch goType = strings.TrimPrefix(goType, "*"); {
	case goType == "string":
		return `text in quotes, as in "text"`
	case goType == "bool":
		return "true or false, without quotes"
	case strings.Contains(goType, "int") && !strings.Contains(goType, "."):
		return "a whole number, without quotes"
	case goType == "[]string":
		return `a list, as in ["one", "two"]`
	case strings.HasPrefix(goType, "[]"), goType == "slice":
		return "a list in square brackets"
	}
	return aTable
}

// warnOfGuess points at the first text that another code page would have read differently.
func warnOfGuess(text string) {
	first := max(0, strings.IndexFunc(text, func(r rune) bool { return r > unicode.MaxASCII }))
	slog.Warn("the configuration is not UTF-8, so it was read as Windows-1252: check its accented letters, and save it as UTF-8",
		"line", 1+strings.Count(text[:first], "\n"))
}

// refuseWindowsPaths catches the paths that TOML reads without complaint, and that would name the wrong file.
func (c *Config) refuseWindowsPaths(text string) error {
	isForeign := func(path *string) bool { return windowsPathPattern.MatchString(*path) }
	if runtime.GOOS == "windows" || !slices.ContainsFunc(c.paths(), isForeign) {
		return nil
	}
	problem := errors.New("a Windows path, with a drive or a backslash: " + windowsPathAdvice)
	for index, line := range strings.Split(text, "\n") {
		if pathLinePattern.MatchString(line) && !strings.Contains(line, "password") {
			return fmt.Errorf("line %d: %w", index+1, problem)
		}
	}
	return problem
}
