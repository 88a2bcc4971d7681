package token

import (
	"encoding/base64"
	"encoding/json"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func part(s string) string { return base64.RawURLEncoding.EncodeToString([]byte(s)) }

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
	nested := func(n int) string { return `{"a":` + strings.Repeat("[", n-1) + strings.Repeat("]", n-1) + "}" }
	_, _, err := ParseObject(nested(64))
	require.NoError(t, err)
	_, _, err = ParseObject(nested(65))
	require.ErrorIs(t, err, ErrTooDeep)
	_, _, err = ParseObject(`{"a":"` + strings.Repeat("[", 100) + `"}`)
	assert.NoError(t, err, "brackets in a string are not nesting")
}

func TestDecodeNamesTheCut(t *testing.T) {
	header, payload := part(`{"alg":"RS256","kid":"k1"}`), part(`{"sub":"1","name":"Sample Name"}`)
	whole := header + "." + payload + "." + part(strings.Repeat("s", 256))
	for raw, damage := range map[string]string{
		whole: "",
		header + "==." + whole[len(header)+1:] + "==": "",
		header[:24]:                  "cut short inside the header",
		header:                       "cut short after the header",
		header + "." + payload[:24]:  "cut short inside the payload",
		header + "." + payload:       "cut short before the signature",
		whole[:len(whole)-9]:         "cut short inside the signature",
		header + ".bm90IGpzb24.c2ln": "damaged in the payload",
	} {
		jwt := Decode(raw)
		assert.Equal(t, damage, jwt.Damage, raw)
		assert.Equal(t, "RS256", jwt.Header.Get("alg").Text(), raw)
	}
	assert.Equal(t, "1", Decode(header+"."+payload[:24]).Claims.Get("sub").Text())
	assert.Equal(t, Encrypted, Decode(header+".a.b.c.d").Form)
	assert.Equal(t, Opaque, Decode("VxLtcy_OWkWoPKqs4uFhTg").Form)
}

func TestQuery(t *testing.T) {
	for _, in := range []string{
		"http://localhost/cb?code=a%252Fb&state=s#_=_",
		"code=a%252Fb&state=s",
		"?code=a%252Fb&amp;state=s",
		"localhost:8765/cb?code=a%252Fb&state=s",
		"https://app.example/cb#code=a%252Fb&state=s",
	} {
		assert.Equal(t, "a%2Fb", Query(in).Get("code").Text(), in)
		assert.Equal(t, "s", Query(in).Get("state").Text(), in)
	}
}

func FuzzDecode(f *testing.F) {
	f.Add(part(`{"alg":"none"}`) + "." + part(`{"exp":1e99,"a":[{}]}`) + ".")
	f.Add(`{"access_token":"a","expires_in":"3599"}`)
	f.Add("access_token=a%&error=b")
	f.Fuzz(func(t *testing.T, raw string) {
		jwt := Decode(raw)
		reply, _ := ParseReply(raw)
		for _, object := range []Object{jwt.Header, jwt.Claims, reply, Query(raw)} {
			doc, err := json.Marshal(object)
			require.NoError(t, err)
			assert.True(t, json.Valid(doc))
		}
	})
}
