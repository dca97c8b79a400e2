//go:build unix && !darwin

package child

import (
	"bytes"
	"os"
	"strconv"
)

// processes returns the numbers of all processes, where /proc lists them. Without
// them, the command's own group is still killed.
func processes() []int {
	proc, err := os.Open("/proc")
	if err != nil {
		return nil
	}
	defer proc.Close()
	names, _ := proc.Readdirnames(0)
	var pids []int
	for _, name := range names {
		if pid, err := strconv.Atoi(name); err == nil {
			pids = append(pids, pid)
		}
	}
	return pids
}

// hasExited reports whether a process is gone, or only waits for its parent. In a container,
// the parent of an orphan may never come.
func hasExited(pid int) bool {
	stat, err := os.ReadFile("/proc/" + strconv.Itoa(pid) + "/stat")
	return err != nil || bytes.HasPrefix(stat[bytes.LastIndexByte(stat, ')')+1:], []byte(" Z"))
}
