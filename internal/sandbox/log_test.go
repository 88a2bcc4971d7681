package sandbox_test

import (
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/synctest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/sandbox"
)

func TestALogThatIsReadLateCountsWhatItDropped(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const printed = 10_000
		reader, writer := io.Pipe()
		log := sandbox.NewLog(writer)
		for range printed {
			log.Print("request")
		}
		go func() {
			log.Close([]string{"the end"})
			writer.Close()
		}()

		out, err := io.ReadAll(reader)
		require.NoError(t, err)
		dropped := printed - strings.Count(string(out), "request\n")
		assert.True(t, strings.HasSuffix(string(out), fmt.Sprintf("dropped %d lines.\nthe end\n", dropped)))
	})
}
