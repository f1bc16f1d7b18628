// Package telephony tests trunks, transfers and supervising.
package telephony

import (
	"testing"

	"github.com/answerpoint/answerpoint/e2e/suite"
)

func TestMain(m *testing.M) { suite.Main(m, suite.Servers) }
