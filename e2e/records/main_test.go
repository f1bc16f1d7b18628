// Package records tests recordings, call detail, reports and the data that releases stored.
package records

import (
	"testing"

	"github.com/answerpoint/answerpoint/e2e/suite"
)

func TestMain(m *testing.M) { suite.Main(m, suite.Servers) }
