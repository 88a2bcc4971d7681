package portaldata

import (
	"cmp"
	"fmt"
	"net/http"
	"slices"
	"strconv"

	"planday-connect/internal/planday"
)

// DefaultPageSize is also the largest of most lists.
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
		c.listPage(rows)
	}
	return nil
}

func (c *call) listPage(rows []record) {
	limit := c.limit(len(rows))
	offset := min(c.count("offset", 0, 0), len(rows))
	end := offset + min(limit, len(rows)-offset)
	c.reply.Page = Page{Offset: offset, Limit: limit, Total: len(rows)}
	c.answerPage(rows[offset:end], encode(c.reply.Page))
}

// limit returns the size of a page. None is refused, since Planday may lower it instead. A list that is not known
// to have pages comes whole, unless a page is asked for.
func (c *call) limit(total int) int {
	fallback := DefaultPageSize
	if c.Operation.Paging == planday.UnknownPaging {
		fallback = max(total, DefaultPageSize)
	}
	asked := c.count("limit", 1, 0)

	switch largest := c.Operation.MaxLimit; {
	case largest > 0 && asked > largest:
		c.note(fmt.Sprintf("limit is lowered to %d, which is the largest page; Planday may answer 400", largest))
		return largest
	case largest == 0 && asked > DefaultPageSize:
		c.note(fmt.Sprintf("the largest limit of this list is not known, and for most it is %d", DefaultPageSize))
	}
	return cmp.Or(asked, fallback)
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
		shown[i] = slices.DeleteFunc(slices.Clone(row), func(f field) bool {
			isUnset := f.value == null && slices.Contains(c.collection.Optional, f.name)
			return isUnset || slices.Contains(hidden, f.name)
		})
	}
	return shown
}
