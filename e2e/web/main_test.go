// Package web tests the pages and the map in Chromium, and that all meet WCAG.
package web

import (
	"testing"

	"github.com/answerpoint/answerpoint/e2e/suite"
)

func TestMain(m *testing.M) { suite.Main(m, suite.Browsers) }
