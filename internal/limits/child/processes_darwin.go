package child

import "golang.org/x/sys/unix"

// processes returns the numbers of all processes.
func processes() []int {
	all, _ := unix.SysctlKinfoProcSlice("kern.proc.all") // without them, the command's own group is still killed
	pids := make([]int, len(all))
	for i := range all {
		pids[i] = int(all[i].Proc.P_pid)
	}
	return pids
}

// hasExited is false, since launchd waits for each orphan at once.
func hasExited(int) bool { return false }
