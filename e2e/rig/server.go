// Package rig runs the real server program among simulated peers, for the
// whole-program tests and the benchmarks. All its traffic stays on loopback.
package rig

import (
	"bytes"
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"

	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

// T is the part of testing.TB that the rig needs.
type T interface {
	testkit.Failer
	Cleanup(func())
	Failed() bool
	Logf(format string, args ...any)
	TempDir() string
}

// Build compiles the server into a folder and gives the program's path.
func Build(dir string) (string, error) {
	program := filepath.Join(dir, "answerpoint")
	build := exec.Command("go", "build", "-o", program, "github.com/answerpoint/answerpoint/cmd/server")
	build.Env = append(os.Environ(), "CGO_ENABLED=0")
	if output, err := build.CombinedOutput(); err != nil {
		return "", fmt.Errorf("building the server: %w\n%s", err, output)
	}
	return program, nil
}

// Must fails on an error.
func Must(t testkit.Failer, err error) {
	t.Helper()
	if err != nil {
		t.Fatalf("%v", err)
	}
}

// Process is a program that runs until it is killed or its test ends.
type Process struct {
	*exec.Cmd
	exited chan struct{}

	mu     sync.Mutex
	output bytes.Buffer
}

// Spawn starts a command. Its output is logged if the test fails.
func Spawn(t T, command *exec.Cmd) *Process {
	t.Helper()
	p := &Process{Cmd: command, exited: make(chan struct{})}
	command.Stdout, command.Stderr = p, p
	Must(t, command.Start())
	go func() {
		defer close(p.exited)
		_ = command.Wait() // ProcessState tells how it ended
	}()
	t.Cleanup(func() {
		p.Kill()
		if t.Failed() {
			t.Logf("%s printed:\n%s", filepath.Base(command.Path), p.Output())
		}
	})
	return p
}

func (p *Process) Write(data []byte) (int, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.output.Write(data)
}

// Output is all that the program has printed.
func (p *Process) Output() string {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.output.String()
}

// Exited reports whether the program has ended.
func (p *Process) Exited() bool { return isClosed(p.exited) }

// Kill ends the program with no warning, and waits for that.
func (p *Process) Kill() {
	_ = p.Process.Kill() // it may have ended already
	<-p.exited
}

// Stop asks the program to end, and waits for that.
func (p *Process) Stop(t T) {
	t.Helper()
	Must(t, p.Process.Signal(syscall.SIGTERM))
	testkit.Eventually(t, "the program to stop", p.Exited)
}

// ServeDemo starts the demo on a free port, and waits until it says how to use it.
func ServeDemo(t T, program string, flags ...string) (demo *Process, url string) {
	t.Helper()
	address := fmt.Sprint("127.0.0.1:", FreePort(t))
	command := exec.Command(program, append([]string{"demo", "--listen", address}, flags...)...)
	command.Env = append(command.Environ(), "TMPDIR="+t.TempDir()) // a killed demo leaves its data behind
	demo = Spawn(t, command)
	testkit.Eventually(t, "the demo to start", func() bool { return strings.Contains(demo.Output(), "Sign in at the console") })
	return demo, "http://" + address
}

// Serve starts the server and waits until it can take calls.
func Serve(t T, url, program string, args ...string) *Process {
	t.Helper()
	server := Spawn(t, exec.Command(program, args...))
	testkit.Eventually(t, "the server to be healthy", func() bool {
		if server.Exited() {
			t.Fatalf("the server stopped")
		}
		reply, err := http.Get(url + "/healthz")
		return err == nil && reply.Body.Close() == nil && reply.StatusCode == http.StatusOK
	})
	return server
}

// Run runs a command to its end, and gives what it printed.
func Run(input, program string, args ...string) (string, error) {
	command := exec.Command(program, args...)
	command.Stdin = strings.NewReader(input)
	output, err := command.CombinedOutput()
	if err != nil {
		err = fmt.Errorf("%v: %w: %s", args, err, output)
	}
	return string(output), err
}

func isClosed(channel <-chan struct{}) bool {
	select {
	case <-channel:
		return true
	default:
		return false
	}
}
