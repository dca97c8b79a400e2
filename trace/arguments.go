package trace

// ArgumentFields returns the names of the fields that make an argument of the template's
// input, counted from 0. There are none if it has no such argument.
func (r *Reader) ArgumentFields(argument int) []string {
	if argument < 0 || argument >= len(r.template.input.arguments) {
		return nil
	}
	var names []string
	for _, field := range r.template.input.arguments[argument].fields() {
		names = append(names, r.template.fields[field].Name)
	}
	return names
}
