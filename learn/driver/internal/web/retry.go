package web

import (
	"errors"
	"math"
	"net/http"
	"strconv"
	"time"
)

// RetryAfter returns how long a response asks the client to wait before it sends the
// request again (RFC 9110, 10.2.3, and RFC 6585, 4).
func (r Response) RetryAfter() (wait time.Duration, asks bool) {
	if r.Status != http.StatusTooManyRequests && r.Status != http.StatusServiceUnavailable {
		return 0, false
	}
	value := r.Header.Get("Retry-After")
	// The RFC has whole seconds, but some services send a fraction.
	if seconds, err := strconv.ParseFloat(value, 64); (err == nil || errors.Is(err, strconv.ErrRange)) && seconds >= 0 {
		return time.Duration(min(seconds, math.MaxInt32) * float64(time.Second)), true
	}
	then, err := http.ParseTime(value)
	if err != nil {
		return 0, false
	}
	now, err := http.ParseTime(r.Header.Get("Date")) // the service's clock may differ from ours
	if err != nil {
		now = time.Now()
	}
	return max(0, then.Sub(now)), true
}
