package ordered

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestObjectKeepsEverything(t *testing.T) {
	const doc = `{"Id":100002348117421473,"email":"a","Email":"b","email":"c","aud":["x","y"],"n":null}`
	object, rest, err := ParseObject(doc + " tail")
	require.NoError(t, err)
	assert.Equal(t, " tail", rest)

	assert.Equal(t, "100002348117421473", object.Get("Id").Text())
	assert.Equal(t, "c", object.Get("email").Text())
	assert.Equal(t, "b", object.Get("Email").Text())
	assert.Equal(t, []string{"x", "y"}, object.Get("aud").List())
	assert.Equal(t, []string{"b"}, object.Get("Email").List())
	assert.False(t, object.Get("n").Present())

	back, err := json.Marshal(object)
	require.NoError(t, err)
	assert.Equal(t, doc, string(back)) //nolint:testifylint // JSONEq would hide order and repeats.
}

func TestACutNumberIsNotShown(t *testing.T) {
	object, _, err := ParseObject(`{"a":"b","exp":17`)
	require.ErrorIs(t, err, ErrCut)
	assert.Len(t, object, 1)
}

func TestDepthLimit(t *testing.T) {
	nested := func(depth int) string {
		return `{"a":` + strings.Repeat("[", depth-1) + strings.Repeat("]", depth-1) + "}"
	}
	tests := []struct {
		name    string
		doc     string
		wantErr error
	}{
		{name: "at the limit", doc: nested(64)},
		{name: "past the limit", doc: nested(65), wantErr: ErrTooDeep},
		{name: "brackets in a string are not nesting", doc: `{"a":"` + strings.Repeat("[", 100) + `"}`},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			_, _, err := ParseObject(tt.doc)
			assert.ErrorIs(t, err, tt.wantErr)
		})
	}
}
