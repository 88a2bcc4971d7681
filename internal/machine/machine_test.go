package machine

import (
	"flag"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var update = flag.Bool("update", false, "redraw the diagram in docs/architecture.md")

var events = Events()

// reachable tries every event in every position that can be reached from start, and returns those positions.
func reachable(start Machine) []Machine {
	found := []Machine{start}
	isFound := map[Machine]bool{start: true}
	for i := 0; i < len(found); i++ {
		for _, event := range events {
			if next, _ := found[i].On(event); !isFound[next] {
				isFound[next] = true
				found = append(found, next)
			}
		}
	}
	return found
}

func TestEveryRowIsTakenByASeriesOfEvents(t *testing.T) {
	taken := map[Transition]bool{}
	for _, position := range reachable(Machine{State: App}) {
		for _, event := range events {
			next, effect := position.On(event)
			row := Transition{From: position.State, On: event, To: next.State, Do: effect}
			taken[row] = true
			taken[Transition{From: row.From, On: event, To: row.To, Do: effect, Way: position.Way}] = true
			taken[Transition{From: row.From, On: event, To: row.To, Do: effect, Home: position.Home}] = true
		}
	}
	for _, row := range Table {
		assert.True(t, taken[row], "%+v", row)
	}
}

func TestEveryStateCanBeReached(t *testing.T) {
	var reached []State
	for _, start := range Starts {
		for _, position := range reachable(Machine{State: start}) {
			reached = append(reached, position.State)
		}
	}
	assert.Subset(t, reached, States())
}

func TestAnEventWithoutARowChangesNothing(t *testing.T) {
	for _, position := range reachable(Machine{State: App}) {
		for _, event := range events {
			hasRow := slices.ContainsFunc(Table, func(row Transition) bool {
				return row.From == position.State && row.On == event
			})
			next, effect := position.On(event)
			assert.Equal(t, hasRow, next != position || effect != "", "%s in %+v", event, position)
		}
	}
}

func TestNoStateIsADeadEnd(t *testing.T) {
	isStart := func(m Machine) bool { return m.State == App }
	for _, position := range reachable(Machine{State: App}) {
		assert.True(t, slices.ContainsFunc(reachable(position), isStart), "%+v", position)
	}
}

func TestOnlyAJobEndsAStateThatMayHoldANewToken(t *testing.T) {
	endsAJob := []Event{Connected, NotACode, Done, Failed}
	for _, state := range []State{Exchange, Importing, Busy, Checking} {
		for _, event := range events {
			if next, _ := (Machine{State: state}).On(event); next.State != state {
				assert.Contains(t, endsAJob, event, state)
			}
		}
	}
}

func TestAProblemKnowsItsOriginAndWhatToRetry(t *testing.T) {
	retries := map[State]Effect{
		Preparing: SignInAgain,
		Authorize: SignInAgain,
		Exchange:  SignInAgain,
		Importing: Import,
		Busy:      StartCall,
	}
	for origin, want := range retries {
		problem, _ := Machine{State: origin}.On(Failed)
		assert.True(t, problem.State.IsProblem(), origin)
		assert.Equal(t, origin, problem.Previous)

		_, effect := problem.On(Retry)
		assert.Equal(t, want, effect, origin)
	}
}

// mainPath is a first sign-in in which nothing goes wrong.
var mainPath = []Event{Next, Next, Listening, Answer, Connected}

func diagram() string {
	var out strings.Builder
	out.WriteString("```mermaid\nstateDiagram-v2\n    direction LR\n    [*] --> App\n")
	position := Machine{State: App}
	for _, event := range mainPath {
		next, effect := position.On(event)
		fmt.Fprintf(&out, "    %s --> %s: %s", position.State, next.State, event)
		if effect != "" {
			fmt.Fprintf(&out, " / %s", effect)
		}
		out.WriteString("\n")
		position = next
	}
	return out.String() + "```"
}

func TestTheManualsDiagramIsTheTablesMainPath(t *testing.T) {
	const path = "../../docs/architecture.md"
	page, err := os.ReadFile(path)
	require.NoError(t, err)

	block := regexp.MustCompile("(?s)```mermaid\n.*?```")
	if *update {
		page = block.ReplaceAllLiteral(page, []byte(diagram()))
		require.NoError(t, os.WriteFile(path, page, 0o644))
	}
	assert.Equal(t, diagram(), string(block.Find(page)))
}
