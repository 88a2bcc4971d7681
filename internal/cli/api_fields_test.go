package cli

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// bodyFrom takes flags and their values, separated by spaces.
func bodyFrom(t *testing.T, args string) (string, error) {
	c := &apiCommand{}
	words := strings.Fields(args)
	for i := 0; i < len(words); i += 2 {
		require.NoError(t, fieldFlag{given: &c.fields, isTyped: words[i] == "-F"}.Set(words[i+1]))
	}
	_, body, err := c.pathAndBody(t.Context(), "POST", "path")
	return string(body), err
}

func TestFieldsBuildABody(t *testing.T) {
	bodies := map[string]string{
		"-f a=1 -f b=true -f c=@x -f d= -f e=x=y":   `{"a":"1","b":"true","c":"@x","d":"","e":"x=y"}`,
		"-F a=-1 -F b=true -F c=null -F d=1.5":      `{"a":-1,"b":true,"c":null,"d":"1.5"}`,
		"-F id=100002348117421473":                  `{"id":100002348117421473}`,
		"-F ids[]=1 -f ids[]=2 -F ids[]=3":          `{"ids":[1,"2",3]}`,
		"-F zip=0800 -F phone=+4512 -F none=0":      `{"none":0,"phone":"+4512","zip":"0800"}`,
		"-f none[]":                                 `{"none":[]}`,
		"-f bank[number]=1 -f bank[owner][name]=Å":  `{"bank":{"number":"1","owner":{"name":"Å"}}}`,
		"-F r[][id]=1 -F r[][on]=true -F r[][id]=2": `{"r":[{"id":1,"on":true},{"id":2}]}`,
	}
	for args, want := range bodies {
		body, err := bodyFrom(t, args)
		require.NoError(t, err, args)
		assert.Equal(t, want, body)
	}
}

func TestFieldsThatMakeNoSenseAreRefused(t *testing.T) {
	for _, args := range []string{
		"-f name", "-f =x", "-f a=1 -f a=2", "-f a=1 -f a[b]=2", "-f a[b]=1 -f a[]=2", "-f a[]=1 -f a=2", "-f a[b=1",
	} {
		_, err := bodyFrom(t, args)
		assert.Error(t, err, args)
	}
}
