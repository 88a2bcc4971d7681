package apiclient

import (
	"fmt"
	"net/url"
	"strconv"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/text"
)

// defaultPageSize is the largest limit that every list accepts.
const defaultPageSize = 50

// listQuery is the address of a list, with its paging parameters taken out.
type listQuery struct {
	prefix string // The path and the other parameters as they were written, ending in ? or &.
	offset int
	limit  int // Zero if none was given.
}

// parseListQuery reads offset and limit in any letter case, as the API does.
func parseListQuery(target string) (listQuery, error) {
	path, query, _ := strings.Cut(target, "?")

	prefix := path + "?"
	given := url.Values{}
	for param := range strings.SplitSeq(query, "&") {
		name, value, _ := strings.Cut(param, "=")
		name = strings.ToLower(unescape(name))
		isPaging := name == "offset" || name == "limit"
		switch {
		case isPaging && value != "": // An empty one is a script's variable that was not set.
			given.Add(name, unescape(value))
		case !isPaging && param != "":
			prefix += param + "&"
		}
	}

	offset, err := pagingParameter(given, "offset")
	if err != nil {
		return listQuery{}, err
	}
	limit, err := pagingParameter(given, "limit")
	if err != nil {
		return listQuery{}, err
	}
	return listQuery{prefix: prefix, offset: offset, limit: limit}, nil
}

// pagingParameter returns zero if the parameter is not given.
func pagingParameter(given url.Values, name string) (int, error) {
	var number int
	for i, value := range given[name] {
		parsed, err := strconv.ParseInt(value, 10, 32)
		if err != nil || parsed < 0 {
			return 0, diagnose.Newf(diagnose.BadPaging, "the %s cannot be %s", name, text.Quote(value))
		}
		if i > 0 && int(parsed) != number {
			return 0, diagnose.Newf(diagnose.BadPaging, "the %s is given twice, with different values", name)
		}
		number = int(parsed)
	}
	return number, nil
}

// unescape decodes a part of a query, or leaves it as it is if it is malformed.
func unescape(s string) string {
	decoded, err := url.QueryUnescape(s)
	if err != nil {
		return s
	}
	return strings.TrimSpace(decoded)
}

func (q listQuery) address(offset, limit int) string {
	return fmt.Sprintf("%slimit=%d&offset=%d", q.prefix, limit, offset)
}
