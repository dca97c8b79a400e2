package driver

import (
	"fmt"
	"io/fs"
	"net"
	"os"
	"path/filepath"
	"strconv"
	"sync"

	"github.com/barsat/barsat/learn/driver/internal/template"
)

// The holes that differ from one job to the next.
const (
	jobName    = "job"
	numberHole = "{job}"
	portHole   = "{job.port}"
	dirHole    = "{job.dir}"
)

// A job is what sets one copy of a system apart from the others.
type job struct {
	number int
	port   string // on loopback, and free when the job starts; "" if the driver has no use for it
	dir    string // a temporary folder; likewise
	// isSample says that the driver is only being checked.
	isSample bool
}

// sampleJob fills the holes while a driver is checked.
var sampleJob = job{port: "1", dir: "dir", isSample: true}

// newJob makes what the holes that a driver uses stand for.
func newJob(number int, uses map[string]bool, given *ports) (_ job, err error) {
	j := job{number: number}
	if uses[portHole] {
		if j.port, err = given.take(); err != nil {
			return job{}, fmt.Errorf("cannot find a free port for %s: %w", portHole, err)
		}
	}
	if uses[dirHole] {
		if j.dir, err = makeDir(); err != nil {
			return job{}, fmt.Errorf("cannot make a folder for %s: %w", dirHole, err)
		}
	}
	return j, nil
}

// ports has those of the running jobs. To the kernel, one is free while its server is starting.
type ports struct{ taken sync.Map }

func (p *ports) take() (string, error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return "", err
	}
	port := strconv.Itoa(listener.Addr().(*net.TCPAddr).Port)
	listener.Close()
	if _, isTaken := p.taken.LoadOrStore(port, true); isTaken {
		return p.take()
	}
	return port, nil
}

func (p *ports) release(port string) { p.taken.Delete(port) }

// makeDir returns an absolute path, which holds for a command wherever that runs.
func makeDir() (string, error) {
	dir, err := os.MkdirTemp("", "barsat")
	if err != nil {
		return "", err
	}
	return filepath.Abs(dir)
}

// value returns what a hole named job stands for.
func (j job) value(h template.Hole) (value string, ok bool) {
	switch h.String() {
	case numberHole:
		return strconv.Itoa(j.number), true
	case portHole:
		return j.port, true
	case dirHole:
		return j.dir, true
	}
	return "", false
}

// removeDir does nothing if the job has no folder.
func (j job) removeDir() error {
	if os.RemoveAll(j.dir) == nil {
		return nil
	}
	// An input may have taken away the right to change a folder. RemoveAll reports what still fails.
	_ = filepath.WalkDir(j.dir, func(path string, entry fs.DirEntry, _ error) error {
		if entry != nil && entry.IsDir() {
			_ = os.Chmod(path, 0o700)
		}
		return nil
	})
	return os.RemoveAll(j.dir)
}

func (j job) emptyDir() error {
	if j.dir == "" {
		return nil
	}
	if err := j.removeDir(); err != nil {
		return err
	}
	return os.Mkdir(j.dir, 0o700)
}
