package main

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/alecthomas/kong"
)

func printed(t *testing.T, args ...string) string {
	t.Helper()
	var out strings.Builder
	if err := run(t.Context(), args, nil, &out); err != nil {
		t.Errorf("%v: %v", args, err)
	}
	return out.String()
}

func walkCommands(node *kong.Node, path []string, visit func(*kong.Node, []string)) {
	visit(node, path)
	for _, child := range node.Children {
		walkCommands(child, append(slices.Clone(path), child.Name), visit)
	}
}

func TestEveryCommandHasHelpAndAVersion(t *testing.T) {
	sentence, versionLine := regexp.MustCompile(`\S.*\.$`), regexp.MustCompile(`^answerpoint \S+ \(go.*, \w+/\w+\)\n$`)
	root := kong.Must(&cli{}, kong.Description("The program.")).Model.Node
	walkCommands(root, nil, func(node *kong.Node, path []string) {
		help := printed(t, append(path, "--help")...)
		wanted := []string{strings.Join(append([]string{"Usage: answerpoint"}, path...), " ")}
		descriptions := map[string]string{"the command": node.Help}
		for _, flag := range node.Flags {
			wanted, descriptions[flag.Name] = append(wanted, "--"+flag.Name), flag.Help
		}
		for _, argument := range node.Positional {
			wanted, descriptions[argument.Name] = append(wanted, "<"+argument.Name+">"), argument.Help
		}
		for _, child := range node.Children {
			wanted = append(wanted, child.Name)
		}
		for _, want := range wanted {
			if !strings.Contains(help, want) {
				t.Errorf("%v --help lacks %q:\n%s", path, want, help)
			}
		}
		for name, description := range descriptions {
			if !sentence.MatchString(description) {
				t.Errorf("%v: the help for %s is %q, which is no sentence", path, name, description)
			}
		}
		if got := printed(t, append(path, "--version")...); !versionLine.MatchString(got) {
			t.Errorf("%v --version printed %q", path, got)
		}
	})
}

func TestHelpRunsNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, flag := range []string{"--help", "--version"} {
		printed(t, "tty", "encode", "--out", "made.wav", "GA", flag)
	}
	if made, _ := os.ReadDir("."); len(made) > 0 {
		t.Errorf("made %v", made)
	}
	if printed(t) != printed(t, "--help") {
		t.Error("no arguments should give the help")
	}
}

func TestTheMeterShowsShareAndTimeThenErasesItself(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var screen strings.Builder
		meter := startMeter(&screen, "Copying")
		synctest.Wait()
		meter.set(1, 4)
		time.Sleep(2*time.Second + redrawPeriod/2)
		meter.stop()
		if got := screen.String(); !strings.HasPrefix(got, eraseLine+"Copying: 0s") || !strings.HasSuffix(got, "Copying: 25%, 2s"+eraseLine) {
			t.Errorf("drew %q", got)
		}
	})
}
