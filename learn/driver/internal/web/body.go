package web

import (
	"compress/gzip"
	"compress/zlib"
	"fmt"
	"io"
	"mime"
	"net/http"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/htmlindex"
)

// readBody returns a body as text. The limit holds before and after each decoding.
func readBody(response *http.Response, most int) (string, error) {
	body, err := readAtMost(response.Body, most)
	if err != nil || body == "" {
		return "", err
	}
	// The codings are listed in the order in which they were applied (RFC 9110, 8.4).
	codings := strings.Split(strings.Join(response.Header.Values("Content-Encoding"), ","), ",")
	for _, coding := range slices.Backward(codings) {
		decoded, err := decoder(strings.ToLower(strings.TrimSpace(coding)), strings.NewReader(body))
		if err != nil {
			return "", err
		}
		if body, err = readAtMost(decoded, most); err != nil {
			return "", err
		}
	}
	return inUTF8(body, response.Header.Get("Content-Type")), nil
}

func decoder(coding string, r io.Reader) (io.Reader, error) {
	switch coding {
	case "", "identity":
		return r, nil
	case "gzip", "x-gzip":
		return gzip.NewReader(r)
	case "deflate":
		return zlib.NewReader(r)
	}
	return nil, fmt.Errorf(`its Content-Encoding is %.40q, and barsat reads only gzip and deflate; set the header Accept-Encoding = "gzip"`, coding)
}

// inUTF8 decodes a body by the charset that it names. Where that would lose a byte, the
// body stays as it is, so that replies that differ stay different.
func inUTF8(body, contentType string) string {
	_, parameters, _ := mime.ParseMediaType(contentType) // with a bad one there is no charset
	charset, err := htmlindex.Get(parameters["charset"])
	if err != nil {
		return body
	}
	text, err := charset.NewDecoder().String(body)
	if err != nil || strings.ContainsRune(text, utf8.RuneError) {
		return body
	}
	return text
}
