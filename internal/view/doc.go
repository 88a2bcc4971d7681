// Package view turns connections, findings and traces into rows and tabs, for the wizard
// and the commands alike. It touches neither the network nor the disk.
package view
