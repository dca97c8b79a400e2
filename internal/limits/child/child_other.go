//go:build !unix && !windows

package child

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
)

// shell fails where there are no processes, as in WebAssembly.
func shell(ctx context.Context, _ string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, "sh")
	cmd.Err = fmt.Errorf("cannot start a shell: %w", errors.ErrUnsupported)
	cmd.Cancel = func() error { return nil }
	return cmd
}

func terminate(*exec.Cmd) bool                   { return false }
func couldNotRun(int, string) bool               { return false }
func checkSyntax(context.Context, string) string { return "" }
func isRunning(*exec.Cmd) bool                   { return false }
