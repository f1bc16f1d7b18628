// Package text tests TTY, real-time text and keys on the line.
package text

import (
	"testing"

	"github.com/answerpoint/answerpoint/e2e/suite"
)

func TestMain(m *testing.M) { suite.Main(m, suite.Servers) }
