package portaldata

import (
	"net/http"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/planday"
)

func newStore() *Store {
	s := New([]byte(`{"id":1,"timeZone":"UTC"}`))
	s.now = time.Date(2026, time.December, 23, 10, 0, 0, 0, time.UTC)
	return s
}

func serve(s *Store, method, target, body string) Reply {
	call := planday.NewCall(method, target)
	operation, _ := call.Operation()
	return s.Serve(Request{Operation: operation, Path: call.Path, Query: call.Query, Body: []byte(body), Now: s.now})
}

func TestEveryOperationHasARoute(t *testing.T) {
	s := loadSchema()
	assert.Len(t, s.routes, len(planday.Operations()))
	for _, operation := range planday.Operations() {
		route := s.routes[operation.String()]
		require.NotNil(t, actions[route.Action], operation.String())
		require.NotNil(t, s.collections[route.In], operation.String())
		for _, f := range slices.Concat(route.Where, route.Set) {
			assert.True(t, s.collections[route.In].Blank.has(f.name), "%s: %s", operation, f.name)
		}
	}
}

func TestEverySampleFitsItsCollection(t *testing.T) {
	s := newStore()
	for _, c := range s.collections {
		keys := map[value]bool{}
		for _, row := range s.find(c) {
			assert.False(t, keys[row.get(c.Key)], "%s has %s twice", c.name, row.get(c.Key))
			keys[row.get(c.Key)] = true
			if c.name == "portal" {
				continue
			}

			assert.Len(t, row, len(c.Blank), c.name)
			for _, f := range row {
				if k := c.kindOf(f.name); k != "text" {
					_, wanted := (&call{Store: s}).check(k, f.value)
					assert.Empty(t, wanted, "%s: %s is %s", c.name, f.name, f.value)
				}
			}
		}
		assert.NotEmpty(t, keys, c.name)
	}
}

func TestTheOldestChangeMakesRoom(t *testing.T) {
	s := newStore()
	serve(s, http.MethodDelete, "/hr/v1.0/departments/1", "")
	for i := range maxChanges - 1 {
		reply := serve(s, http.MethodPost, "/hr/v1.0/employeegroups", `{"name":"`+strconv.Itoa(i)+`"}`)
		require.Empty(t, reply.Notes)
	}
	assert.Equal(t, http.StatusNotFound, serve(s, http.MethodGet, "/hr/v1.0/departments/1", "").Status)

	const undone = "the oldest write was undone, since the sandbox's own limit is 5000 changed records"
	for range 2 {
		reply := serve(s, http.MethodPost, "/hr/v1.0/employeegroups", `{"name":"More"}`)
		assert.Equal(t, []string{undone}, reply.Notes)
	}
	assert.Equal(t, http.StatusOK, serve(s, http.MethodGet, "/hr/v1.0/departments/1", "").Status)
	assert.Equal(t, 3+maxChanges, serve(s, http.MethodGet, "/hr/v1.0/employeegroups", "").Page.Total)
}
