package token

import (
	"encoding/base64"
	"encoding/json"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/ordered"
)

var (
	sampleHeader    = encodePart(`{"alg":"RS256","kid":"k1"}`)
	samplePayload   = encodePart(`{"sub":"1","name":"Sample Name"}`)
	sampleSignature = encodePart(strings.Repeat("s", 256))
)

func encodePart(s string) string {
	return base64.RawURLEncoding.EncodeToString([]byte(s))
}

func TestDecodeNamesTheCut(t *testing.T) {
	whole := sampleHeader + "." + samplePayload + "." + sampleSignature
	tests := []struct {
		name       string
		raw        string
		wantDamage string
	}{
		{
			name:       "whole",
			raw:        whole,
			wantDamage: "",
		},
		{
			name:       "padded",
			raw:        sampleHeader + "==." + samplePayload + "." + sampleSignature + "==",
			wantDamage: "",
		},
		{
			name:       "part of the header",
			raw:        sampleHeader[:24],
			wantDamage: "cut short inside the header",
		},
		{
			name:       "only the header",
			raw:        sampleHeader,
			wantDamage: "cut short after the header",
		},
		{
			name:       "part of the payload",
			raw:        sampleHeader + "." + samplePayload[:24],
			wantDamage: "cut short inside the payload",
		},
		{
			name:       "no signature",
			raw:        sampleHeader + "." + samplePayload,
			wantDamage: "cut short before the signature",
		},
		{
			name:       "part of the signature",
			raw:        whole[:len(whole)-9],
			wantDamage: "cut short inside the signature",
		},
		{
			name:       "payload that is broken JSON",
			raw:        sampleHeader + ".eyJhIjoxLCw.c2ln",
			wantDamage: "damaged in the payload",
		},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			jwt := Decode(tt.raw)
			assert.Equal(t, tt.wantDamage, jwt.Damage)
			assert.Equal(t, "RS256", jwt.Header.Get("alg").Text())
		})
	}
}

func TestDecodeKeepsTheClaimsBeforeACut(t *testing.T) {
	jwt := Decode(sampleHeader + "." + samplePayload[:24])
	assert.Equal(t, "1", jwt.Claims.Get("sub").Text())
}

func TestDecodeTellsTheForm(t *testing.T) {
	assert.Equal(t, Encrypted, Decode(sampleHeader+".a.b.c.d").Form)
	assert.Equal(t, Opaque, Decode("VxLtcy_OWkWoPKqs4uFhTg").Form)
}

func FuzzDecode(f *testing.F) {
	f.Add(encodePart(`{"alg":"none"}`) + "." + encodePart(`{"exp":1e99,"a":[{}]}`) + ".")
	f.Add(`{"access_token":"a","expires_in":"3599"}`)
	f.Add("access_token=a%&error=b")
	f.Fuzz(func(t *testing.T, raw string) {
		jwt := Decode(raw)
		reply, _ := ParseReply(raw)
		for _, object := range []ordered.Object{jwt.Header, jwt.Claims, reply, ordered.Query(raw)} {
			doc, err := json.Marshal(object)
			require.NoError(t, err)
			assert.True(t, json.Valid(doc))
		}
	})
}
