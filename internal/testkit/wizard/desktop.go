package wizard

import (
	"strings"
	"sync"
)

// Desktop records what the wizard asked of the machine.
type Desktop struct {
	mu             sync.Mutex
	Opened, Copies []string
	Files          [][]byte
}

// Open implements ui.Desktop.
func (d *Desktop) Open(target string) error {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.Opened = append(d.Opened, target)
	return nil
}

// Copy implements ui.Desktop.
func (d *Desktop) Copy(s string) string {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.Copies = append(d.Copies, s)
	return "copied"
}

// Save implements ui.Desktop.
func (d *Desktop) Save(pattern string, data []byte, _ bool) (string, error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.Files = append(d.Files, data)
	return strings.Replace(pattern, "*", "1", 1), nil
}
