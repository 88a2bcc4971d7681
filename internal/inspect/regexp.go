package inspect

import (
	"regexp"
	"sync"
)

// lazyRegexp compiles a pattern on its first use, so that commands that inspect nothing do not pay for it.
func lazyRegexp(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}
