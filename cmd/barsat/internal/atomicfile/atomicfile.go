// Package atomicfile owns the writing of output files: a reader sees the old
// content or the new, whole, whatever goes wrong.
package atomicfile

import (
	"bufio"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// maxLinks bounds a chain of symbolic links, which may be a loop.
const maxLinks = 40

const bufferSize = 64 << 10

// Write replaces the file at path with what write produces. If anything fails,
// the file is as it was and nothing is left beside it.
//
// An existing file keeps its mode, and a symbolic link keeps pointing to it.
// Devices, pipes and open descriptors such as /dev/stdout cannot be replaced, so
// they are written in place.
func Write(path string, write func(io.Writer) error) error {
	old, err := os.Stat(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return failed(path, err)
	}
	target, err := resolve(path)
	switch {
	case err != nil:
		return failed(path, err)
	case isDescriptor(target) || old != nil && !old.Mode().IsRegular():
		return inPlace(path, write)
	case old != nil:
		// Renaming needs no right to the file itself, and would defeat its protection.
		f, err := os.OpenFile(target, os.O_WRONLY, 0)
		if err != nil {
			return failed(path, err)
		}
		f.Close()
	}
	return replace(path, target, old, write)
}

// resolve follows symbolic links, also to a file that does not exist yet.
func resolve(path string) (string, error) {
	for range maxLinks {
		dir, name := filepath.Split(path)
		dir, err := filepath.EvalSymlinks(dir + ".")
		if err != nil {
			return "", err
		}
		path = filepath.Join(dir, name)
		link, err := os.Readlink(path)
		if err != nil || isDescriptor(path) {
			return path, nil
		}
		path = link
		if !filepath.IsAbs(link) {
			path = dir + string(filepath.Separator) + link // Join would drop a .. that follows a link
		}
	}
	return "", errors.New("too many symbolic links")
}

// isDescriptor reports whether path stands for a file that some process has open.
func isDescriptor(path string) bool {
	dir := filepath.Dir(path)
	return dir == "/dev/fd" || strings.HasPrefix(dir, "/proc/") && filepath.Base(dir) == "fd"
}

func inPlace(path string, write func(io.Writer) error) error {
	// Appending keeps what a shell's >> has put behind a descriptor.
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return failed(path, err)
	}
	defer f.Close()
	if err := fill(path, f, write); err != nil {
		return err
	}
	return failed(path, f.Close())
}

func replace(path, target string, old fs.FileInfo, write func(io.Writer) error) error {
	mode := fs.FileMode(0o666) // less the umask, which os.CreateTemp would not apply
	if old != nil {
		mode = old.Mode().Perm()
	}
	f, err := createTemp(filepath.Dir(target), mode)
	if err != nil {
		return failed(path, err)
	}
	defer removeTemp(f)
	if old != nil {
		_ = f.Chmod(mode) // some file systems have no modes
	}
	if err := fill(path, f, write); err != nil {
		return err
	}
	if err := errors.Join(f.Sync(), f.Close()); err != nil {
		return failed(path, err)
	}
	return failed(path, os.Rename(f.Name(), target))
}

// fill prefers the file's own error, which write may have missed or wrapped.
func fill(path string, f *os.File, write func(io.Writer) error) error {
	w := bufio.NewWriterSize(f, bufferSize)
	err := write(w)
	if err := w.Flush(); err != nil {
		return failed(path, err)
	}
	return err
}

// failed blames err on the path that the user gave, not on a temporary file.
func failed(path string, err error) error {
	if err == nil {
		return nil
	}
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	} else if e, ok := errors.AsType[*os.LinkError](err); ok {
		err = e.Err
	}
	return &fs.PathError{Op: "write", Path: path, Err: err}
}
