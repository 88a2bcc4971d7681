package portaldata

import (
	"encoding/json"
	"math"
	"slices"
)

// amount is an item of a transaction's amounts, or of a balance.
type amount struct {
	Value float64 `json:"value"`
	Unit  struct {
		Type string `json:"type"`
	} `json:"unit"`
}

func parseAmounts(v value) (amounts []amount, ok bool) {
	ok = json.Unmarshal([]byte(v), &amounts) == nil
	for _, a := range amounts {
		ok = ok && a.Unit.Type != "" && math.Abs(a.Value) < maxNumber
	}
	return amounts, ok
}

// balance adds up an account's transactions, in each unit that they have.
func (c *call) balance() *problem {
	if date := c.inputs.text("balanceDate"); date != "" {
		c.filters = []condition{{field: "date", operator: "<=", texts: []string{date}}}
	}

	totals := make([]amount, 1)
	totals[0].Unit.Type = c.resolve("accountId.typeId.unit").text()
	for _, transaction := range c.selected() {
		amounts, _ := parseAmounts(transaction.get("amounts")) // They were checked when they were stored.
		for _, a := range amounts {
			if i := slices.IndexFunc(totals, func(total amount) bool { return total.Unit == a.Unit }); i >= 0 {
				totals[i].Value = rounded(totals[i].Value + a.Value).number()
			} else {
				totals = append(totals, a)
			}
		}
	}
	c.answer(record{{"accountId", c.inputs.get("accountId")}, {"balance", encode(totals)}}.value())
	return nil
}
