package planday

import "slices"

// Probe is a harmless GET that shows whether a scope works.
type Probe struct {
	Scope   string
	Path    string // {day} stands for today's date.
	Guessed bool   // Nothing confirms that this path needs this scope.
}

// Probes returns every call that is ever made to try a scope, the surest first.
// The table marks no write, and nothing of payroll or the sensitive scopes.
func Probes() []Probe {
	var stated, guessed []Probe
	for _, operation := range Operations() {
		if operation.Probe == "" {
			continue
		}
		probe := Probe{
			Scope:   operation.Scopes[len(operation.Scopes)-1],
			Path:    operation.Probe,
			Guessed: operation.Basis != Stated,
		}
		if probe.Guessed {
			guessed = append(guessed, probe)
		} else {
			stated = append(stated, probe)
		}
	}
	return slices.Concat(stated, guessed)
}

// The outcomes of trying a scope.
const (
	Works     = "works"
	Forbidden = "forbidden"
	NotProbed = "not probed"
)

// Finding is the outcome of trying one scope. It holds nothing from the reply but its status.
type Finding struct {
	Scope   string `json:"scope"`
	Outcome string `json:"outcome"`
	Detail  string `json:"detail"`
}

// UngrantedProbeScope returns one scope that can be probed but was not granted, preferring
// one that was asked for. It is empty if there is none.
func UngrantedProbeScope(requested, granted []string) []string {
	candidates := slices.Clone(requested)
	for _, probe := range Probes() {
		candidates = append(candidates, probe.Scope)
	}
	for _, scope := range Difference(candidates, granted) {
		if _, ok := FindProbe(scope); ok {
			return []string{scope}
		}
	}
	return nil
}

// FindProbe returns the call that tries a scope.
func FindProbe(scope string) (Probe, bool) {
	for _, probe := range Probes() {
		if probe.Scope == scope {
			return probe, true
		}
	}
	return Probe{}, false
}
