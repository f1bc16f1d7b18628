// Package location tests ALI, CAD, the map's layers and what is written on a call.
package location

import (
	"testing"

	"github.com/answerpoint/answerpoint/e2e/suite"
)

func TestMain(m *testing.M) { suite.Main(m, suite.Servers) }
