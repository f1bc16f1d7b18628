package docs

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/answerpoint/answerpoint/"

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

// onlyFor limits who may import a package.
var onlyFor = map[string]string{
	"internal/center":        `^(cmd/server|web|internal/cluster|internal/training/demo)$`,
	"internal/telephony":     `^internal/(center|cluster)$`,
	"internal/training/sim":  `^(internal/training/demo|e2e|bench)`,
	"internal/training/demo": `^cmd/`,
	"internal/parts/testkit": `^(e2e|bench|docs/screenshots)`,
	"e2e/rig":                `^(e2e|bench|docs/screenshots)`,
	"e2e/suite":              `^e2e`,
	"web":                    `^(cmd/|internal/training/demo)`,
}

func TestTheImportRulesOfTheArchitectureHold(t *testing.T) {
	all := imports(t)
	checkCallsArePure(t, all["internal/calls"])
	for limited := range onlyFor {
		if _, exists := all[limited]; !exists {
			t.Errorf("there is a rule for %s, but no such package", limited)
		}
	}
	keptFromViews := regexp.MustCompile(`^(internal/(center|cluster|store|auth)($|/)|web/site$)`)
	subject := regexp.MustCompile(`^(internal|web)/`)
	for folder, list := range all {
		templates, _ := filepath.Glob(filepath.Join("..", folder, "*.templ"))
		for _, imported := range list {
			users, limited := onlyFor[imported]
			switch {
			case limited && !regexp.MustCompile(users).MatchString(folder),
				len(templates) > 0 && keptFromViews.MatchString(imported),
				strings.HasPrefix(folder, "internal/parts/") && subject.MatchString(imported) && !strings.HasPrefix(imported, "internal/parts/"):
				t.Errorf("%s imports %s", folder, imported)
			}
		}
	}
	if rooms, err := os.ReadDir("../internal"); err != nil || len(rooms) > 18 {
		t.Errorf("internal has %d folders (%v)", len(rooms), err)
	}
}

func checkCallsArePure(t *testing.T, imports []string) {
	t.Helper()
	pure := []string{"cmp", "encoding/json", "errors", "fmt", "iter", "maps", "math", "reflect", "regexp", "slices", "strconv", "strings", "time", "unicode", "unicode/utf8"}
	for _, imported := range imports {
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
