// Uses the snippet as a package. It answers each line of "KEY VERB ARGUMENT" with one line.
package main

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"sync"

	"partner/planday"
)

func main() {
	lines := bufio.NewScanner(os.Stdin)
	for lines.Scan() {
		key, rest, _ := strings.Cut(lines.Text(), " ")
		verb, argument, _ := strings.Cut(rest, " ")
		if verb == "crowd" {
			fmt.Println(crowd(key, argument))
		} else {
			fmt.Println(run(key, verb, argument))
		}
	}
}

func crowd(key, path string) string {
	answers := make([]string, 8)
	var all sync.WaitGroup
	for i := range answers {
		all.Add(1)
		go func(i int) {
			defer all.Done()
			answers[i] = run(key, "get", path)
		}(i)
	}
	all.Wait()
	return strings.Join(slices.Compact(answers), " | ")
}

func run(key, verb, argument string) string {
	ctx := context.Background()
	portal := planday.ConnectionFor(key)
	var result any
	var err error
	switch verb {
	case "connect":
		err = portal.Connect(ctx, argument)
	case "disconnect":
		err = portal.Disconnect(ctx)
	case "get":
		err = portal.Get(ctx, argument, &result)
	}

	switch {
	case errors.Is(err, planday.ErrReconnectNeeded):
		return "reconnect " + err.Error()
	case errors.Is(err, planday.ErrOutage):
		return "outage " + err.Error()
	case err != nil:
		return "error " + err.Error()
	}
	encoded, _ := json.Marshal(result)
	return "ok " + string(encoded)
}
