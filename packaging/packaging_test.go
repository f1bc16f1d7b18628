//go:build linux

// Package packaging tests that what people install works away from the source.
package packaging

import (
	"bytes"
	"debug/elf"
	"fmt"
	"io/fs"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

const (
	module = "github.com/answerpoint/answerpoint"
	// The same version each time keeps the module's folder the same, and so lets the build cache serve.
	version = "0.0.0-installtest"

	maintainer = "Fern County's IT & Radio <it/radio@example.org>"
)

// run yields the processor to the tests of other packages, which play audio in real time.
func run(t *testing.T, program string, args ...string) string {
	t.Helper()
	output, err := rig.Run("", "nice", append([]string{program}, args...)...)
	rig.Must(t, err)
	return strings.TrimSpace(output)
}

// browserFiles must all be served. "go install" silently leaves out what lies in a folder named vendor.
func browserFiles(t *testing.T) (paths []string) {
	rig.Must(t, fs.WalkDir(os.DirFS(".."), "static", func(path string, _ fs.DirEntry, err error) error {
		if slices.Contains([]string{".js", ".css", ".woff2", ".svg"}, filepath.Ext(path)) {
			paths = append(paths, "/"+path)
		}
		return err
	}))
	return paths
}

func runsTheDemo(t *testing.T, program, wantVersion string) {
	t.Helper()
	paths := append(browserFiles(t), "/sign-in")
	t.Chdir(t.TempDir())
	if got := run(t, program, "--version"); !strings.HasPrefix(got, "answerpoint "+wantVersion+" (") {
		t.Errorf("--version printed %q", got)
	}
	address := fmt.Sprint("127.0.0.1:", rig.FreePort(t))
	demo := rig.Serve(t, "http://"+address, program, "demo", "--listen", address, "--data", t.TempDir())
	testkit.Eventually(t, "the demo's sign-ins", func() bool { return strings.Contains(demo.Output(), "taker1") })
	for _, path := range paths {
		reply, err := http.Get("http://" + address + path)
		rig.Must(t, err)
		if reply.Body.Close() != nil || reply.StatusCode != http.StatusOK {
			t.Errorf("%s: %s", path, reply.Status)
		}
	}
}

func TestThePackage(t *testing.T) {
	dist, root := t.TempDir(), t.TempDir()
	dpkg := testkit.Program(t, "dpkg-deb", "dpkg")
	run(t, testkit.Program(t, "make", "make"), "-C", "..", "dist", "VERSION=1.2.3", "ARCHES="+runtime.GOARCH, "DIST="+dist, "MAINTAINER="+maintainer)
	run(t, dpkg, "--raw-extract", filepath.Join(dist, "answerpoint_1.2.3_"+runtime.GOARCH+".deb"), root)
	program := filepath.Join(root, "usr/bin/answerpoint")

	t.Run("is static", func(t *testing.T) {
		file, err := elf.Open(program)
		rig.Must(t, err)
		defer file.Close()
		if slices.ContainsFunc(file.Progs, func(p *elf.Prog) bool { return p.Type == elf.PT_INTERP }) {
			t.Error("the program needs a dynamic loader")
		}
	})
	t.Run("names no folder of the machine that built it", func(t *testing.T) {
		content, err := os.ReadFile(program)
		rig.Must(t, err)
		source, err := filepath.Abs("../cmd/server")
		rig.Must(t, err)
		for _, folder := range []string{source, run(t, "go", "env", "GOMODCACHE")} {
			if bytes.Contains(content, []byte(folder+"/")) {
				t.Errorf("the program holds %s", folder)
			}
		}
	})
	t.Run("runs the demo", func(t *testing.T) { runsTheDemo(t, program, "1.2.3") })
	t.Run("has every license", func(t *testing.T) {
		parts := []string{"go", "idiomorph", "inter"}
		for line := range strings.Lines(run(t, "go", "version", "-m", program)) {
			if fields := strings.Fields(line); fields[0] == "dep" {
				parts = append(parts, fields[1])
			}
		}
		archive := run(t, "tar", "-tzf", filepath.Join(dist, "answerpoint_1.2.3_linux_"+runtime.GOARCH+".tar.gz"))
		for _, part := range parts {
			if files, _ := os.ReadDir(filepath.Join(root, "usr/share/doc/answerpoint/licenses", part)); len(files) == 0 || !strings.Contains(archive, "/licenses/"+part+"/") {
				t.Errorf("no license for %s", part)
			}
		}
		if !slices.Contains(parts, "modernc.org/sqlite") {
			t.Errorf("the program lists only %v", parts)
		}
	})
	t.Run("names its maintainer, and has apt fetch nothing", func(t *testing.T) {
		control, err := os.ReadFile(filepath.Join(root, "DEBIAN/control"))
		rig.Must(t, err)
		if !strings.Contains(string(control), "\nMaintainer: "+maintainer+"\n") || strings.Contains(string(control), "Recommends:") {
			t.Errorf("its control file is\n%s", control)
		}
	})
	t.Run("has scripts that parse", func(t *testing.T) {
		for _, script := range []string{"postinst", "prerm", "postrm"} {
			run(t, "sh", "-n", filepath.Join(root, "DEBIAN", script))
		}
	})
	t.Run("has a sound and hardened unit", func(t *testing.T) {
		analyze := testkit.Program(t, "systemd-analyze", "systemd")
		text, err := os.ReadFile(filepath.Join(root, "lib/systemd/system/answerpoint.service"))
		rig.Must(t, err)
		unit := filepath.Join(t.TempDir(), "answerpoint.service")
		rig.Must(t, os.WriteFile(unit, []byte(strings.ReplaceAll(string(text), "/usr/bin/answerpoint", program)), 0o644))
		if complaints := run(t, analyze, "verify", "--man=no", unit); strings.Contains(complaints, "answerpoint") {
			t.Error(complaints)
		}
		run(t, analyze, "security", "--offline=true", "--threshold=25", unit) // an exposure of 2.5 out of 10
	})
}

func TestGoInstallFromGit(t *testing.T) {
	git, repository, bin := testkit.Program(t, "git", "git"), t.TempDir(), t.TempDir()
	for name, value := range map[string]string{
		"GIT_CONFIG_GLOBAL": os.DevNull, "GIT_ALLOW_PROTOCOL": "file",
		"GIT_CONFIG_COUNT": "1", "GIT_CONFIG_KEY_0": "url.file://" + repository + ".insteadOf", "GIT_CONFIG_VALUE_0": "https://" + module,
		"GODEBUG":   "goindex=0", // the index takes a version's files never to change
		"GOPRIVATE": module, "GOPROXY": "off", "GOSUMDB": "off", "GOBIN": bin, "CGO_ENABLED": "0",
	} {
		t.Setenv(name, value)
	}
	run(t, git, "init", "--bare", repository)
	for _, args := range [][]string{{"add", "--all"}, {"commit", "-m", "The work tree"}, {"tag", "v" + version}} {
		run(t, git, append([]string{"-C", "..", "--git-dir", repository, "--work-tree", ".", "-c", "user.name=Test", "-c", "user.email=test@example.org"}, args...)...)
	}
	borrowModuleCache(t)
	run(t, "go", "-C", t.TempDir(), "install", module+"/cmd/server@v"+version)
	runsTheDemo(t, filepath.Join(bin, "server"), version)
}

// borrowModuleCache keeps the test's version out of the real module cache, before and after.
// A cache of its own would need the network, and would compile every dependency again.
func borrowModuleCache(t *testing.T) {
	cache := run(t, "go", "env", "GOMODCACHE")
	lock, err := os.Open(cache)
	rig.Must(t, err)
	rig.Must(t, syscall.Flock(int(lock.Fd()), syscall.LOCK_EX)) // against this test in another checkout
	forget := func() {
		downloads := filepath.Join(cache, "cache/download", module)
		stale := []string{filepath.Join(cache, module+"@v"+version), downloads}
		notes, _ := fs.Glob(os.DirFS(cache), "cache/vcs/*.info")
		for _, note := range notes {
			if text, _ := os.ReadFile(filepath.Join(cache, note)); strings.HasSuffix(string(text), module) {
				clone := filepath.Join(cache, strings.TrimSuffix(note, ".info"))
				stale = append(stale, clone, clone+".info", clone+".lock")
			}
		}
		for _, path := range stale {
			_ = exec.Command("chmod", "-R", "u+w", path).Run() // it may not exist
			rig.Must(t, os.RemoveAll(path))
		}
	}
	forget()
	t.Cleanup(func() {
		forget()
		rig.Must(t, lock.Close())
	})
}
