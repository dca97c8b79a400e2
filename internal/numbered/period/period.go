// Package period finds the shortest spelling of an ultimately periodic sequence.
package period

// Shortest returns the least stem and loop lengths that spell the infinite
// sequence s[:stem] s[stem:]^ω. They are unique, and found in linear time.
func Shortest[T comparable](s []T, stem int) (newStem, loop int) {
	loop = root(s[stem:])
	for stem > 0 && s[stem-1] == s[stem-1+loop] {
		stem--
	}
	return stem, loop
}

// root returns the length of the primitive root of s, from its longest border.
func root[T comparable](s []T) int {
	border := make([]int32, len(s))
	for i, k := 1, int32(0); i < len(s); i++ {
		for k > 0 && s[i] != s[k] {
			k = border[k-1]
		}
		if s[i] == s[k] {
			k++
		}
		border[i] = k
	}
	p := len(s) - int(border[len(s)-1])
	if len(s)%p == 0 {
		return p
	}
	return len(s)
}
