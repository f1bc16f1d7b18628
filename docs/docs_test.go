// Package docs holds the manual to what the code does.
package docs

import (
	"cmp"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/answerpoint/answerpoint/"

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func pages() []string {
	manual, _ := filepath.Glob("*.md")
	top, _ := filepath.Glob("../*.md")
	return append(manual, top...)
}

// imports maps each package's folder to what its source, without tests, imports.
func imports(t *testing.T) map[string][]string {
	t.Helper()
	listing, err := exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, module+"...").Output()
	if err != nil {
		t.Fatal(err)
	}
	found := map[string][]string{}
	for line := range strings.Lines(strings.ReplaceAll(string(listing), module, "")) {
		fields := strings.Fields(line)
		found[fields[0]] = fields[1:]
	}
	return found
}

func TestTheImportRulesOfTheArchitectureHold(t *testing.T) {
	all := imports(t)
	pure := []string{"cmp", "encoding/json", "errors", "fmt", "iter", "maps", "math", "reflect", "regexp", "slices", "strconv", "strings", "time", "unicode", "unicode/utf8"}
	for _, imported := range all["internal/calls"] {
		if !slices.Contains(pure, imported) {
			t.Errorf("calls imports %s", imported)
		}
	}
	sources, _ := filepath.Glob("../internal/calls/*.go")
	for _, source := range sources {
		if clock := regexp.MustCompile(`time\.(Now|Since|Until|Sleep|After\w*|New\w+|Tick)\(`).FindString(read(t, source)); clock != "" && !strings.HasSuffix(source, "_test.go") {
			t.Errorf("%s reads the clock with %s", source, clock)
		}
	}

	onlyFor := map[string]string{
		"internal/training/sim":  `^(internal/training/demo|e2e|bench)`,
		"e2e/rig":                `^(e2e|bench)`,
		"internal/parts/testkit": `^(e2e|bench)`,
		"internal/training/demo": `^cmd/`,
		"internal/center":        `^(cmd/|web|internal/(training/demo|cluster))`,
		"web":                    `^(cmd/|internal/training/demo)`,
	}
	for folder, list := range all {
		for _, imported := range list {
			if users, limited := onlyFor[imported]; limited && !regexp.MustCompile(users).MatchString(folder) {
				t.Errorf("%s imports %s", folder, imported)
			}
		}
	}
}

func TestTheArchitectureNamesEveryPackage(t *testing.T) {
	architecture := read(t, "architecture.md")
	for folder := range imports(t) {
		name, _, _ := strings.Cut(strings.TrimPrefix(folder, "internal/"), "/")
		if !regexp.MustCompile("`(internal/)?" + name + "[`/]").MatchString(architecture) {
			t.Errorf("architecture.md does not name %s", folder)
		}
	}
}

func TestEveryTestThatTheManualNamesExists(t *testing.T) {
	var tests strings.Builder
	err := filepath.WalkDir("..", func(path string, _ fs.DirEntry, err error) error {
		if strings.HasSuffix(path, "_test.go") {
			tests.WriteString(read(t, path))
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	for _, page := range pages() {
		for _, name := range regexp.MustCompile("`(Test[A-Z]\\w+)`").FindAllStringSubmatch(read(t, page), -1) {
			if !strings.Contains(tests.String(), "func "+name[1]+"(") {
				t.Errorf("%s names %s, which does not exist", page, name[1])
			}
		}
	}
}

func TestLinksLeadSomewhereAndTheREADMEListsEveryPage(t *testing.T) {
	readme := read(t, "../README.md")
	for _, page := range pages() {
		if filepath.Dir(page) == "." && !strings.Contains(readme, "(docs/"+page+")") {
			t.Errorf("the README does not list %s", page)
		}
		for _, link := range regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`).FindAllStringSubmatch(read(t, page), -1) {
			target := filepath.Join(filepath.Dir(page), cmp.Or(link[1], filepath.Base(page)))
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", page, err)
			} else if link[2] != "" && !slices.Contains(anchors(read(t, target)), link[2]) {
				t.Errorf("%s: %s has no heading for #%s", page, target, link[2])
			}
		}
	}
}

// anchors names a page's headings as GitHub does.
func anchors(page string) (names []string) {
	for _, heading := range regexp.MustCompile(`(?m)^#+ (.*)`).FindAllStringSubmatch(page, -1) {
		words := regexp.MustCompile(`[^\w -]`).ReplaceAllString(strings.ToLower(heading[1]), "")
		names = append(names, strings.ReplaceAll(words, " ", "-"))
	}
	return names
}
