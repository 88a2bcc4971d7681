package planday

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"net/http"
	"strconv"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/token"
)

const defaultPageSize = 50

// Pages calls emit with each page of a list in turn, holding one page at a time.
func (a API) Pages(ctx context.Context, path string, emit func(page []byte) error) error {
	listPath, offset := splitOffset(path)

	var previous listPage
	for first := true; ; first = false {
		reply, err := a.Call(ctx, http.MethodGet, listPath+"&offset="+strconv.Itoa(offset), nil)
		if err != nil {
			return err
		}

		page, isList := parseListPage(reply.Body)
		repeated := page.checksum == previous.checksum
		switch {
		case !isList && first:
			return emit(reply.Body) // This is all there is.
		case !isList:
			return diagnose.Newf(diagnose.BadReply,
				"the page at offset %d is not a list, so the output is incomplete", offset)
		case page.items == 0 && !first:
			return nil
		case repeated && page.total == nil:
			return nil // Some lists come with no paging and ignore the offset: they end when they repeat.
		case repeated:
			return diagnose.Newf(diagnose.BadReply,
				"the API ignored offset %d and repeated a page, so the output is incomplete", offset)
		}

		if err := emit(reply.Body); err != nil {
			return err
		}

		offset += page.items // The server may cap the limit, so advance by what actually came.
		if page.endsList(offset) {
			return nil
		}
		previous = page
	}
}

// splitOffset takes the offset out of a path's query, and adds a limit if there is none.
// The other parameters stay as they were written.
func splitOffset(target string) (listPath string, offset int) {
	path, query, _ := strings.Cut(target, "?")
	given := token.ParseForm(query)
	offset, _ = strconv.Atoi(given.Get("offset").Text()) // From the start unless a number is given.

	var params []string
	for param := range strings.SplitSeq(query, "&") {
		if param != "" && !strings.HasPrefix(param, "offset=") {
			params = append(params, param)
		}
	}
	if !given.Get("limit").Present() {
		params = append(params, "limit="+strconv.Itoa(defaultPageSize))
	}
	return path + "?" + strings.Join(params, "&"), offset
}

// listPage is what paging needs to know about one page.
type listPage struct {
	items    int
	total    *int // Nil if the reply gives none.
	checksum [sha256.Size]byte
}

func parseListPage(body []byte) (page listPage, isList bool) {
	var reply struct {
		Data   json.RawMessage
		Paging struct{ Total *int }
	}
	if err := json.Unmarshal(body, &reply); err != nil {
		return listPage{}, false
	}
	var items []json.RawMessage
	if err := json.Unmarshal(reply.Data, &items); err != nil {
		return listPage{}, false
	}

	return listPage{
		items:    len(items),
		total:    reply.Paging.Total,
		checksum: sha256.Sum256(reply.Data),
	}, true
}

func (p listPage) endsList(nextOffset int) bool {
	reachedTotal := p.total != nil && nextOffset >= *p.total
	return p.items == 0 || reachedTotal
}
