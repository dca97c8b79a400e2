package atomicfile

import (
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"sync"
)

// temps holds the temporary files that are being written.
var temps = struct {
	sync.Mutex
	files map[*os.File]bool
}{files: map[*os.File]bool{}}

func createTemp(dir string, mode fs.FileMode) (*os.File, error) {
	temps.Lock()
	defer temps.Unlock()
	name := filepath.Join(dir, fmt.Sprintf(".barsat-%x.tmp", rand.Uint64()))
	f, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err == nil {
		temps.files[f] = true
	}
	return f, err
}

func removeTemp(f *os.File) {
	temps.Lock()
	defer temps.Unlock()
	delete(temps.files, f)
	discard(f)
}

// discard does no harm to a file that has been closed and renamed.
func discard(f *os.File) {
	f.Close()
	os.Remove(f.Name())
}

// Abandon removes the temporary files of all writes in progress, for a process
// that is about to exit. From then on, a write that needs one blocks for ever.
func Abandon() {
	temps.Lock()
	for f := range temps.files {
		discard(f)
	}
}
