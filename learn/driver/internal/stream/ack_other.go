//go:build !linux

package stream

import "net"

// acknowledging returns the connection as it is, since only Linux has TCP_QUICKACK.
func acknowledging(conn net.Conn) net.Conn { return conn }
