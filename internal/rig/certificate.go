package rig

import (
	"time"

	"github.com/answerpoint/answerpoint/internal/testkit"
)

func writeCertificate(t T, dir string) string {
	return testkit.WriteCertificate(t, dir, time.Now().AddDate(1, 0, 0))
}
