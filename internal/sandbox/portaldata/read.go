package portaldata

import (
	"cmp"
	"fmt"
	"net/http"
	"slices"
	"strconv"

	"planday-connect/internal/planday"
)

// DefaultPageSize is also the largest, where the table of operations knows no other.
const DefaultPageSize = 50

func (c *call) get() *problem {
	rows := c.selected()
	if len(rows) == 0 {
		return c.noMatch()
	}
	c.answer(c.show(rows[:1])[0].value())
	return nil
}

func (c *call) list() *problem {
	rows := c.selected()
	switch {
	case c.Operation.Envelope == planday.BareList || c.Operation.Paging == planday.NotPaged:
		c.answer(listOf(c.show(rows)))
	case c.Operation.Paging == planday.TotalOnly:
		c.answerPage(rows, record{{"total", encode(len(rows))}}.value())
	default:
		return c.listPage(rows)
	}
	return nil
}

func (c *call) listPage(rows []record) *problem {
	maxLimit := c.Operation.MaxLimit
	limit := c.count("limit", 1, DefaultPageSize)
	if maxLimit > 0 && limit > maxLimit && !c.CapsLimit {
		detail := fmt.Sprintf("limit must be at most %d. Use offset for the rest.", maxLimit)
		return refuse(http.StatusBadRequest, detail)
	}
	if largest := cmp.Or(maxLimit, DefaultPageSize); limit > largest {
		c.note(fmt.Sprintf("limit is lowered to %d, which is the largest page", largest))
		limit = largest
	}

	offset := min(c.count("offset", 0, 0), len(rows))
	end := min(offset+limit, len(rows))
	c.reply.Page = Page{Offset: offset, Limit: limit, Total: len(rows)}
	c.answerPage(rows[offset:end], encode(c.reply.Page))
	return nil
}

// count reads a whole number from the query. One that is unreadable or too low is not applied.
func (c *call) count(name string, lowest, fallback int) int {
	n, err := strconv.Atoi(c.peekParam(name))
	if err != nil || n < lowest {
		return fallback
	}
	c.applied = append(c.applied, name)
	return n
}

func (c *call) answerPage(rows []record, paging value) {
	c.reply.Body = record{{"data", listOf(c.show(rows))}, {"paging", paging}}.appendJSON(nil)
}

// answer puts data in the operation's envelope, which is "data" where none is known.
func (c *call) answer(data value) {
	switch c.Operation.Envelope {
	case planday.NoBody:
		c.reply.Status = http.StatusNoContent
	case planday.BareList, planday.BareObject, planday.OtherBody:
		c.reply.Body = []byte(data)
	default:
		c.reply.Body = record{{"data", data}}.appendJSON(nil)
	}
}

// show returns records as the client sees them.
func (c *call) show(rows []record) []record {
	hidden := c.hiddenFields()
	shown := make([]record, len(rows))
	for i, row := range rows {
		if c.route.Show != nil {
			shown[i] = fill(c.route.Show, func(name string) value { return c.follow(row, name) })
			continue
		}
		shown[i] = slices.DeleteFunc(slices.Clone(row), func(f field) bool { return slices.Contains(hidden, f.name) })
	}
	return shown
}
