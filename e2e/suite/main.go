package suite

import (
	"flag"
	"fmt"
	"os"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
)

// Program is the path of the built server.
var Program string

// Main builds the server and runs a package's tests in their turn, or under -short does neither. Call it from TestMain.
func Main(m *testing.M, load Load) {
	flag.Parse()
	if testing.Short() {
		return
	}
	if err := run(m, load); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func run(m *testing.M, load Load) error {
	_ = flag.Set("test.parallel", "1000") // the lanes set the limits
	dir, err := os.MkdirTemp("", "answerpoint-e2e-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	if Program, err = rig.Build(dir); err != nil {
		return err
	}
	endTurn, err := load.awaitTurn()
	if err != nil {
		return err
	}
	defer endTurn()
	m.Run() // the program exits with its result when TestMain returns
	return nil
}
