package web

import (
	"encoding/hex"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"strings"
	"time"
)

// A Jar keeps cookies, and sends them back byte for byte, as a browser does (RFC 6265,
// 5.2). net/http drops those with odd characters and quotes others, so its jar is given
// names and values in hex, and only decides which of them go with a request.
type Jar struct{ jar *cookiejar.Jar }

// NewJar returns an empty jar.
func NewJar() *Jar {
	jar, _ := cookiejar.New(nil) // it never fails
	return &Jar{jar}
}

// Keep takes the cookies that a response to a request sets.
func (j *Jar) Keep(req *http.Request, response Response) {
	var cookies []*http.Cookie
	for _, line := range response.Header.Values("Set-Cookie") {
		pair, attributes, _ := strings.Cut(line, ";")
		name, value, named := strings.Cut(pair, "=")
		if !named {
			name, value = "", name
		}
		cookie, err := http.ParseSetCookie(disguise(name) + "=" + disguise(value) + ";" + attributes)
		if err == nil {
			cookie.Expires = expiry(cookie)
			cookies = append(cookies, cookie)
		}
	}
	j.jar.SetCookies(asAddressed(req), cookies)
}

// expiry also reads the older forms of a date, which net/http takes for none. A logout
// that deletes its cookie with one would leave it.
func expiry(cookie *http.Cookie) time.Time {
	if cookie.RawExpires == "" {
		return cookie.Expires
	}
	for _, layout := range []string{"Mon, 02-Jan-06 15:04:05 MST", "Mon, 2 Jan 2006 15:04:05 -0700", time.RFC850, time.ANSIC} {
		if date, err := time.Parse(layout, cookie.RawExpires); err == nil {
			return date
		}
	}
	return cookie.Expires
}

// AddTo gives a request the cookies that belong to it.
func (j *Jar) AddTo(req *http.Request) {
	var pairs []string
	for _, cookie := range j.jar.Cookies(asAddressed(req)) {
		pair := reveal(cookie.Value)
		if name := reveal(cookie.Name); name != "" {
			pair = name + "=" + pair
		}
		pairs = append(pairs, pair)
	}
	if len(pairs) > 0 {
		req.Header.Set("Cookie", strings.Join(pairs, "; "))
	}
}

// mark keeps a disguised name from being empty.
const mark = "x"

func disguise(text string) string {
	return mark + hex.EncodeToString([]byte(strings.Trim(text, " \t")))
}

func reveal(disguised string) string {
	text, _ := hex.DecodeString(strings.TrimPrefix(disguised, mark)) // disguise wrote it
	return string(text)
}

// asAddressed returns the URL that the service sees, whose host is that of the Host header.
func asAddressed(req *http.Request) *url.URL {
	addressed := *req.URL
	if req.Host != "" {
		addressed.Host = req.Host
	}
	return &addressed
}
