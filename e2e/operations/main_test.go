// Package operations tests installing, administering and guarding a site, and its alarms.
package operations

import (
	"testing"

	"github.com/answerpoint/answerpoint/e2e/suite"
)

func TestMain(m *testing.M) { suite.Main(m, suite.Servers) }
