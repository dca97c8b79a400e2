//go:build unix

package atomicfile_test

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/cmd/barsat/internal/atomicfile"
)

func text(s string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, s)
		return err
	}
}

// contents returns each file of the working directory.
func contents(t *testing.T) map[string]string {
	entries, err := os.ReadDir(".")
	require.NoError(t, err)
	files := map[string]string{}
	for _, e := range entries {
		data, _ := os.ReadFile(e.Name()) // a folder has none
		files[e.Name()] = string(data)
	}
	return files
}

func mode(t *testing.T, path string) fs.FileMode {
	info, err := os.Lstat(path)
	require.NoError(t, err)
	return info.Mode()
}

func TestModes(t *testing.T) {
	t.Chdir(t.TempDir())
	defer syscall.Umask(syscall.Umask(0o027))
	require.NoError(t, atomicfile.Write("f", text("old")))
	assert.Equal(t, fs.FileMode(0o640), mode(t, "f"))
	require.NoError(t, os.Chmod("f", 0o666))
	require.NoError(t, atomicfile.Write("f", text("new")))
	assert.Equal(t, fs.FileMode(0o666), mode(t, "f"))
	assert.Equal(t, map[string]string{"f": "new"}, contents(t))
}

func TestLinksAreFollowed(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, errors.Join(os.Mkdir("d", 0o700), os.Symlink("../f", "d/link"), os.Symlink("d/link", "link"), os.Symlink("loop", "loop")))
	for _, s := range []string{"to a file that is not there yet", "to one that is"} {
		require.NoError(t, atomicfile.Write("link", text(s)))
		assert.Equal(t, s, contents(t)["f"])
		assert.Equal(t, fs.ModeSymlink, mode(t, "link").Type())
	}
	assert.ErrorIs(t, atomicfile.Write("loop", text("")), syscall.ELOOP)
}

func TestFailureLeavesNoTrace(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, atomicfile.Write("f", text("old")))
	failure := errors.New("failure")
	for _, path := range []string{"f", "new"} {
		assert.Equal(t, failure, atomicfile.Write(path, func(w io.Writer) error {
			_, _ = w.Write(make([]byte, 1<<20))
			return failure
		}))
	}
	assert.Panics(t, func() { _ = atomicfile.Write("f", func(io.Writer) error { panic(failure) }) })
	assert.EqualError(t, atomicfile.Write("none/f", text("")), "write none/f: no such file or directory")
	assert.ErrorIs(t, atomicfile.Write(".", text("")), syscall.EISDIR)
	assert.Equal(t, map[string]string{"f": "old"}, contents(t))
}

// A limit on the size of files fails a write as a full disk does.
func TestFullDisk(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, atomicfile.Write("f", text("old")))
	var old syscall.Rlimit
	require.NoError(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &old))
	require.NoError(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 1 << 20, Max: old.Max}))
	err := atomicfile.Write("f", func(w io.Writer) error {
		_, _ = w.Write(make([]byte, 2<<20))
		return nil
	})
	require.NoError(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &old))
	assert.EqualError(t, err, "write f: file too large")
	assert.Equal(t, map[string]string{"f": "old"}, contents(t))
}

func TestOpenDescriptorsAreWrittenInPlace(t *testing.T) {
	log, err := os.OpenFile(filepath.Join(t.TempDir(), "log"), os.O_RDWR|os.O_CREATE|os.O_APPEND, 0o600)
	require.NoError(t, err)
	defer log.Close()
	require.NoError(t, text("old ")(log))
	require.NoError(t, atomicfile.Write(fmt.Sprint("/dev/fd/", log.Fd()), text("new")))
	data, err := io.ReadAll(io.NewSectionReader(log, 0, 100))
	require.NoError(t, err)
	assert.Equal(t, "old new", string(data))

	r, w, err := os.Pipe()
	require.NoError(t, err)
	defer r.Close()
	require.NoError(t, errors.Join(atomicfile.Write(fmt.Sprint("/dev/fd/", w.Fd()), text("piped")), w.Close()))
	data, err = io.ReadAll(r)
	require.NoError(t, err)
	assert.Equal(t, "piped", string(data))
}

// Abandon is for good, so this runs in a process of its own.
func TestAbandonRemovesWhatIsBeingWritten(t *testing.T) {
	const variable = "ATOMICFILE_ABANDON"
	if path := os.Getenv(variable); path != "" {
		t.Fatal(atomicfile.Write(path, func(io.Writer) error {
			atomicfile.Abandon()
			syscall.Exit(0)
			return nil
		}))
	}
	dir := t.TempDir()
	child := exec.Command(os.Args[0], "-test.run", t.Name())
	child.Env = append(os.Environ(), variable+"="+filepath.Join(dir, "f"))
	require.NoError(t, child.Run())
	t.Chdir(dir)
	assert.Empty(t, contents(t))
}
