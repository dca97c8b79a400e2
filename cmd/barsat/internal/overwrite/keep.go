package overwrite

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/cmd/barsat/internal/atomicfile"
)

// IsFinished reports whether path names a file with anything in it but a model
// that says it is unfinished.
func IsFinished(path string) bool {
	if strings.HasPrefix(path, "/dev/fd/") || path == "/dev/stdout" || path == "/dev/stderr" {
		return false // these are appended to
	}
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() || info.Size() == 0 {
		return false
	}
	old, err := format.ReadFile(path, format.Options{Registers: true})
	return err != nil || !old.Unfinished
}

// KeepCopy copies m.bar to m.previous.bar or, if that holds something else, to
// m.previous-2.bar and so on. It returns the name of the copy.
func KeepCopy(path string) (string, error) {
	info, err := os.Stat(path)
	if err != nil {
		return "", err
	}
	content, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	extension := filepath.Ext(path)
	stem := strings.TrimSuffix(path, extension)
	name := stem + ".previous" + extension
	for n := 2; ; n++ {
		err := writeNew(name, content, info.Mode().Perm())
		if !errors.Is(err, fs.ErrExist) {
			return name, err
		}
		if holds(name, content) {
			return name, nil
		}
		name = fmt.Sprintf("%s.previous-%d%s", stem, n, extension)
	}
}

// writeNew fails with [fs.ErrExist] if the name is taken.
func writeNew(path string, content []byte, mode fs.FileMode) error {
	const ownerWrites = 0o200
	reserved, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode|ownerWrites)
	if err != nil {
		return err
	}
	reserved.Close()
	err = atomicfile.Write(path, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
	if err != nil {
		os.Remove(path)
	}
	return err
}

// holds reports whether path is a regular file, and no link to one, with this content.
func holds(path string, content []byte) bool {
	info, err := os.Lstat(path)
	if err != nil || !info.Mode().IsRegular() || info.Size() != int64(len(content)) {
		return false
	}
	found, err := os.ReadFile(path)
	return err == nil && bytes.Equal(found, content)
}
