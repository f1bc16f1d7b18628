//go:build !linux

package recording

import "errors"

func syncFileSystem(string) error { return errors.ErrUnsupported }
