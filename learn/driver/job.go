package driver

import (
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strconv"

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
func newJob(number int, uses map[string]bool) (job, error) {
	j := job{number: number}
	if uses[portHole] {
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		if err != nil {
			return job{}, fmt.Errorf("cannot find a free port for %s: %w", portHole, err)
		}
		j.port = strconv.Itoa(listener.Addr().(*net.TCPAddr).Port)
		listener.Close()
	}
	if uses[dirHole] {
		var err error
		if j.dir, err = makeDir(); err != nil {
			return job{}, fmt.Errorf("cannot make a folder for %s: %w", dirHole, err)
		}
	}
	return j, nil
}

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

func (j job) removeDir() error { return os.RemoveAll(j.dir) } // which does nothing for ""

func (j job) emptyDir() error {
	if j.dir == "" {
		return nil
	}
	if err := j.removeDir(); err != nil {
		return err
	}
	return os.Mkdir(j.dir, 0o700)
}
