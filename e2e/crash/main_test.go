// Package crash tests what outlives a crash, a restart and a bad disk.
package crash

import (
	"testing"

	"github.com/answerpoint/answerpoint/e2e/suite"
)

func TestMain(m *testing.M) { suite.Main(m, suite.Servers) }
