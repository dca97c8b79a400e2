package stream

import (
	"net"

	"golang.org/x/sys/unix"
)

// acknowledging returns a connection that acknowledges what it reads at once. Linux would
// wait up to 40 ms, and a server with Nagle's algorithm holds its next write back until
// then. That slows each reply of two writes, and passes for quiet.
func acknowledging(conn net.Conn) net.Conn {
	if tcp, ok := conn.(*net.TCPConn); ok {
		return quickAck{tcp}
	}
	return conn
}

type quickAck struct{ *net.TCPConn }

// Read sets the option each time, since the kernel clears it again: see tcp(7).
func (c quickAck) Read(data []byte) (int, error) {
	n, err := c.TCPConn.Read(data)
	if raw, rawErr := c.SyscallConn(); err == nil && rawErr == nil {
		// If this fails, the acknowledgement is only late.
		_ = raw.Control(func(fd uintptr) { _ = unix.SetsockoptInt(int(fd), unix.IPPROTO_TCP, unix.TCP_QUICKACK, 1) })
	}
	return n, err
}
