// Package e2e tests the built program. Its plain tests need only Go; those behind
// the e2e build tag need the programs that .ci/run installs, and fail without them.
package e2e
