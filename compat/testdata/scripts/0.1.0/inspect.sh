sandbox
planday-connect login --scope department:read --json --show-secrets >login.json
planday-connect token >access.jwt
token=$(planday-connect env --json | field PLANDAY_REFRESH_TOKEN)
curl -fsS -o reply.json -d "client_id=$PLANDAY_CLIENT_ID&grant_type=refresh_token&refresh_token=$token" \
  "$PLANDAY_ISSUER/connect/token"
authorize="$PLANDAY_ISSUER/connect/authorize?client_id=$PLANDAY_CLIENT_ID&response_type=code"
authorize+="&redirect_uri=http://localhost:8765/callback&scope=openid%20offline_access&state=0123456789abcdef"

check 0 for-people planday-connect inspect access.jwt
check 0 file planday-connect inspect access.jwt --json
check 0 stdin planday-connect inspect - --json <access.jwt
check 0 id-token planday-connect inspect "$(field id_token <login.json)" --json
check 0 token-response planday-connect inspect reply.json --json
check 0 error-response planday-connect inspect '{"error":"invalid_grant"}' --json
check 0 callback planday-connect inspect 'http://localhost:8765/callback?code=abcdef123456&state=xyz' --json
check 0 declined planday-connect inspect 'http://localhost:8765/callback?error=access_denied&state=xyz' --json
check 0 authorize planday-connect inspect "$authorize" --json
check 1 unknown planday-connect inspect 'hello there'

check 0 verify planday-connect inspect access.jwt --verify --json
sandbox
check 4 verify-other-issuer planday-connect inspect access.jwt --verify
stop_sandbox
check 1 verify-offline planday-connect inspect access.jwt --verify
