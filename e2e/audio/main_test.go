// Package audio tests what real browsers hear and say. Those that listen run one at a time.
package audio

import (
	"testing"

	"github.com/answerpoint/answerpoint/e2e/suite"
)

func TestMain(m *testing.M) { suite.Main(m, suite.Browsers) }
