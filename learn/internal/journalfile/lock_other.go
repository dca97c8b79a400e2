//go:build aix || !(unix || windows)

package journalfile

import (
	"errors"
	"fmt"
	"os"
)

func lock(*os.File) error { return fmt.Errorf("cannot lock a journal: %w", errors.ErrUnsupported) }

func unlock(*os.File) {}

func truncate(file *os.File, size int64) error { return file.Truncate(size) }
