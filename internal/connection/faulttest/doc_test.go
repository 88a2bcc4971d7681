// Package faulttest proves by enumeration that no refresh token is lost.
//
// Each operation is run once to list its steps: every call to the disk, the keyring and the
// network. It is then run again for each step and each way of going wrong there, and after every
// run the same invariants are checked. Time is testing/synctest's, so waiting costs nothing.
//
// Each is also run under the causes that strike many steps at once, such as a full disk.
package faulttest
