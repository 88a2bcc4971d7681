//go:build !full

package seeded

const isFull = false
