// Package description reads the parts of an OpenAPI 3 description that a driver
// needs: operations, their parameters, and the schemas of bodies and replies.
//
// It works on the YAML library's tree, and not on an OpenAPI library's. Those
// validate against JSON Schema, whose set-up would double the start of every command.
// The tree also keeps the order of keys and their lines, and lets one bad reference
// cost one operation.
package description
