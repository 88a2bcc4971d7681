// Package compat holds today's program to what each release promised. It builds the commits in releases.txt,
// and compares them with the working tree. Its tests are behind the e2e build tag, and need git, bash and curl.
package compat
