// Command empty is the baseline: what starting any Go program costs.
package main

func main() {}
