package planday

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/token"
)

// Pages calls emit with each page of a list in turn, holding one page at a time.
func (a API) Pages(ctx context.Context, path string, emit func(page []byte) error) error {
	path, query, _ := strings.Cut(path, "?")
	given := token.ParseForm(query)
	offset, _ := strconv.Atoi(given.Get("offset").Text()) // From the start unless a number is given.
	params := slices.DeleteFunc(strings.Split(query, "&"), func(p string) bool { return p == "" || strings.HasPrefix(p, "offset=") })
	if !given.Get("limit").Present() {
		params = append(params, "limit=50")
	}
	var previous [sha256.Size]byte
	for first := true; ; first = false {
		reply, err := a.Call(ctx, http.MethodGet, path+"?"+strings.Join(params, "&")+"&offset="+strconv.Itoa(offset), nil)
		if err != nil {
			return err
		}
		var page struct {
			Data   json.RawMessage
			Paging struct{ Total *int }
		}
		var items []json.RawMessage
		if json.Unmarshal(reply.Body, &page) != nil || json.Unmarshal(page.Data, &items) != nil {
			if first {
				return emit(reply.Body) // Not a list, so this is all there is.
			}
			return diagnose.Newf(diagnose.BadReply, "the page at offset %d is not a list, so the output is incomplete", offset)
		}
		// Some lists come with no paging and ignore the offset: they end when they repeat.
		sum := sha256.Sum256(page.Data)
		switch {
		case !first && len(items) == 0, sum == previous && page.Paging.Total == nil:
			return nil
		case sum == previous:
			return diagnose.Newf(diagnose.BadReply, "the API ignored offset %d and repeated a page, so the output is incomplete", offset)
		}
		if err := emit(reply.Body); err != nil {
			return err
		}
		// The server may cap the limit, so advance by what actually came.
		previous, offset = sum, offset+len(items)
		if len(items) == 0 || page.Paging.Total != nil && offset >= *page.Paging.Total {
			return nil
		}
	}
}
