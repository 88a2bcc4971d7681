// Package testkit holds what the tests of several packages share. No part of the program imports it.
package testkit
