package planday

import (
	"encoding/json"
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestPages(t *testing.T) {
	const serverPageSize = 2 // Less than is asked for.
	items := []string{"0", "1", "2", "3", "4"}

	tests := []struct {
		name          string
		paging        string
		ignoresOffset bool
		want          [][]int
		wantErr       bool
	}{
		{name: "with a total", paging: `{"total":5}`, want: [][]int{{0, 1}, {2, 3}, {4}}},
		{name: "with null paging", paging: "null", want: [][]int{{0, 1}, {2, 3}, {4}}},
		{name: "not paged at all", paging: "null", ignoresOffset: true, want: [][]int{{0, 1}}},
		{name: "stuck", paging: `{"total":5}`, ignoresOffset: true, want: [][]int{{0, 1}}, wantErr: true},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			api := newRecordingAPI(t, func(w http.ResponseWriter, r *http.Request, _ int) {
				offset, _ := strconv.Atoi(r.FormValue("offset"))
				if test.ignoresOffset {
					offset = 0
				}
				end := min(offset+serverPageSize, len(items))
				fmt.Fprintf(w, `{"data":[%s],"paging":%s}`, strings.Join(items[offset:end], ","), test.paging)
			})

			var got [][]int
			err := api.Pages(t.Context(), "list?from=x", func(body []byte) error {
				var page struct{ Data []int }
				assert.NoError(t, json.Unmarshal(body, &page))
				got = append(got, page.Data)
				return nil
			})

			assert.Equal(t, test.wantErr, err != nil, "error: %v", err)
			assert.Equal(t, test.want, got)
			assert.Equal(t, "GET /list?from=x&limit=50&offset=0", api.calls[0])
		})
	}
}
