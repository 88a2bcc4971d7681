package redact

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

const secret = "k7Qw2ZpX9vLm4TnB8cRy1HdF"

func TestOnlyTheSecretIsHidden(t *testing.T) {
	for _, format := range []string{
		"Refresh token: %s was saved",
		"Refresh token (new): %s",
		"the refresh token is %s",
		"refresh_token -> %s",
		"refresh_token: saved as %s",
		"refresh_token: <%s>",
		"token=%s,client_id=5a4db0c5-0000-4000-8000-000000000001",
		"TOKEN=%s\nPLANDAY_CLIENT_ID=5a4db0c5-0000-4000-8000-000000000001",
		"Server=db;Password=%s;Database=planday",
		"refresh_token:\n  %s\nscope: openid",
		`{"code":"%s","state":"af0ifjsldkj"}`,
		`{"refresh token (live)":"%s"}`,
		`{"tokens":{"a":"%s","scope":"openid offline_access"}}`,
		`{\"refresh_token\":\"%s\",\"scope\":\"openid\"}`,
		`/cb?code=%s\u0026state=af0ifjsldkj`,
		"/cb?code=%s&amp;state=af0ifjsldkj",
		"next=%%2Fcb%%3Fx%%3D1%%26pwd%%3D%s",
		"Authorization: Bearer %s",
		"/cb;jsessionid=%s",
		"<a:RefreshToken><![CDATA[%s]]></a:RefreshToken>",
		"https://me:%s@example.com/",
		"curl --user me:%s https://example.com/",
		"\u201cpassword\u201d: \u201c%s\u201d",
	} {
		assert.Equal(t, fmt.Sprintf(format, Hidden), Text(fmt.Sprintf(format, secret)))
	}
}

func TestAChosenPasswordIsHiddenThoughItIsWords(t *testing.T) {
	assert.Equal(t, "password: [hidden]", Text("password: correct horse battery"))
	assert.Equal(t, "the password is [hidden]", Text("the password is hunter2secret"))
	assert.Equal(t, "password=[hidden]", Text(`password=it's&a"b`))
	assert.Equal(t, "pwd=[hidden] was [hidden]", Text("pwd=sunshine was sunshine"))
	assert.Equal(t, "sent Basic [hidden]", Text("sent Basic bWU6c3Vuc2hpbmU="))
}

func TestAShortSecretIsHiddenNextToItsName(t *testing.T) {
	for _, format := range []string{
		`{"client_secret":"%s","value":5}`, `{"password": ["%s"]}`, `{"name":"password","value":"%s"}`,
		`<input name="token" value="%s">`, "<password>%s</password>", "user[password]=%s&a=b", "code=%s&state=s",
		`{"password (live)":"%s"}`, `<a:Password type="x">%s</a:Password>`,
		"API key: %s", "authorization code: %s", "Authorization: Basic %s", "Cookie: %s", "https://me:%s@example.com",
	} {
		assert.Equal(t, fmt.Sprintf(format, Hidden), Text(fmt.Sprintf(format, "abc")))
	}
}

func TestNoNameIsSafeInsideASecret(t *testing.T) {
	const format = `{"token": {"id": "%s"}, "id": "Qx7Lm2Xv9Rt4Kp8Wn3Hb"}`
	assert.JSONEq(t, fmt.Sprintf(format, Hidden), Text(fmt.Sprintf(format, secret)))
}

func TestColoursDoNotPartANameFromItsValue(t *testing.T) {
	assert.NotContains(t, Text("\x1b[32mtoken\x1b[0m: \x1b[1m"+secret+"\x1b[0m"), secret)
}

func TestOrdinaryTextIsLeftAlone(t *testing.T) {
	for _, text := range []string{
		"token_type=Bearer&refresh_token_expires_in=86400&token_type_hint=refresh_token",
		"grant_type=refresh_token client_id=5a4db0c5-0000-4000-8000-000000000001",
		"code_challenge=E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM&code_challenge_method=S256",
		`{"id_token_signing_alg_values_supported":["RS256"],"amr":["pwd","mfa"],"refresh_token":null}`,
		`{"grant_types_supported":["authorization_code","refresh_token","client_credentials"]}`,
		`{"error":{"code":"EmployeeGroupNotFound","message":"Invalid token: the signature is wrong"}}`,
		`{"errors":{"Password":["The Password field is required."]},"secretary":"Ann"}`,
		`WWW-Authenticate: Bearer error="invalid_token", error_description="The token expired"`,
		`Post "https://id.example.com/connect/token": dial tcp: refused`,
		"status code: 400, code=401, exit code 1",
		"Refresh token: expired",
		"INFO  auth  refresh_token\nINFO  app   5a4db0c5-0000-4000-8000-000000000001",
		"We get no token\nThe state 5a4db0c5-0000-4000-8000-000000000001 comes back",
		"TOKEN=\nPLANDAY_CLIENT_ID=5a4db0c5-0000-4000-8000-000000000001",
		"a Bearer token is needed for basic authentication",
		"run `login --with-refresh-token < file` or --show-secrets instead",
		`{"refresh_token":"[hidden, 22 characters]"} token=[hidden]`,
	} {
		assert.Equal(t, text, Text(text))
	}
}

func TestTheWordsInASecretAreNotHiddenElsewhere(t *testing.T) {
	var set Set
	set.Add("my-refresh-token-8Xk2", "password")
	assert.Equal(t, "[hidden], --with-refresh-token, a password",
		set.Text("my-refresh-token-8Xk2, --with-refresh-token, a password"))
}

func TestPiecesOfASecretAreHidden(t *testing.T) {
	var set Set
	set.Add(secret)
	assert.Equal(t, "a [hidden]... [hidden]!", set.Text("a "+secret[:9]+"... "+secret[10:15]+"\n  "+secret[15:]+"!"))
}

func TestAFullSetHidesMoreRatherThanLess(t *testing.T) {
	var set Set
	for i := 0; !set.known.isFull; i++ {
		set.Add(fmt.Sprintf("%X", uint64(i)*0x9E3779B97F4A7C15))
		set.catchUp()
	}
	set.Add(secret)
	assert.Equal(t, Hidden, set.Value("state", secret))
	assert.Less(t, len(set.known.pieces), maxEntries+len(secret))
}

// BenchmarkText repeats the openings that would make a careless scanner quadratic.
func BenchmarkText(b *testing.B) {
	for _, unit := range []string{
		"plain words\n", "token=", "token:[", `token="`, "token: a\n", "a\n", "eyJ", "eyJ\n", "Bearer ", "://", "%25",
		"<token", "-u ", "-u=", "cookie:", "code=1,", "code:1;a", "password: a ", "token ", "token:a/",
		"token=&", "&", " ", "token:[a\n", "token:(/", "code:a\nb\n", "bearer+", "id=", "id:[", `id:"`, "a:",
		"is ", "<token>", `token "`, "a://", "=", "state=c3RhdGU9YTFiMmMz&",
	} {
		text := strings.Repeat(unit, 1<<20/len(unit))
		b.Run(unit, func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				Text(text)
			}
		})
	}
}

func FuzzText(f *testing.F) {
	f.Add("token: \"a\\\nb\" %4\n1 &amp; -u a:b <pwd>x Bearer y ://a@b cookie=[z")
	f.Fuzz(func(t *testing.T, text string) {
		var set Set
		set.Add(secret)
		assert.NotContains(t, set.Text(text+secret), secret)
		Message(text)
	})
}
