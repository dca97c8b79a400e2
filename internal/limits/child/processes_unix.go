//go:build unix && !darwin

package child

import (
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
