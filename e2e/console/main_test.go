// Package console tests the call taker's screen and keys in Chromium.
package console

import (
	"testing"

	"github.com/answerpoint/answerpoint/e2e/suite"
)

func TestMain(m *testing.M) { suite.Main(m, suite.Browsers) }
