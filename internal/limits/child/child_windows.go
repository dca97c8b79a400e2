package child

import (
	"cmp"
	"context"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"unsafe"

	"golang.org/x/sys/windows"
)

func shell(ctx context.Context, command string) *exec.Cmd {
	joinJob()
	cmd := exec.CommandContext(ctx, cmp.Or(os.Getenv("ComSpec"), "cmd.exe"))
	// cmd.exe has its own rules for quotes: with /S it strips the outer pair.
	cmd.SysProcAttr = &syscall.SysProcAttr{
		CmdLine:       `cmd.exe /D /S /C "` + command + `"`,
		CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP,
	}
	cmd.Cancel = func() error {
		if cmd.Process == nil {
			return nil
		}
		// While the handle is open, no other process can have this number.
		_ = cmd.Process.WithHandle(func(uintptr) {
			_ = exec.Command("taskkill", "/T", "/F", "/PID", strconv.Itoa(cmd.Process.Pid)).Run()
		})
		return cmd.Process.Kill()
	}
	return cmd
}

// terminate does nothing, since Windows has no signal that any program takes as a request to stop.
func terminate(*exec.Cmd) bool { return false }

func isRunning(*exec.Cmd) bool { return false }

// couldNotRun knows cmd's own status for a missing command. That reaches us only from a
// batch file: cmd /C itself exits with 1, and its message must tell.
func couldNotRun(status int, lastWords string) bool {
	const notFound = 9009
	return status == notFound || status == 1 && strings.Contains(lastWords, "is not recognized as an internal or external command")
}

// checkSyntax finds nothing, since cmd cannot read a command without running it.
func checkSyntax(context.Context, string) string { return "" }

// joinJob puts this process in a job, which its children inherit, and which
// kills them when this process ends and its handle closes. Where jobs are
// forbidden, commands still run and Reap still kills them.
var joinJob = sync.OnceFunc(func() {
	job, err := windows.CreateJobObject(nil, nil)
	if err != nil {
		return
	}
	var limits windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION
	limits.BasicLimitInformation.LimitFlags = windows.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE | windows.JOB_OBJECT_LIMIT_BREAKAWAY_OK
	if _, err := windows.SetInformationJobObject(job, windows.JobObjectExtendedLimitInformation,
		uintptr(unsafe.Pointer(&limits)), uint32(unsafe.Sizeof(limits))); err == nil {
		_ = windows.AssignProcessToJobObject(job, windows.CurrentProcess())
	}
})
