# A partner's own integration talks to the sandbox. The HTTP status is compared as one more JSON value.
sandbox
url=$PLANDAY_ISSUER
http() { curl -sS -w '\n%{http_code}\n' "$@"; }
status() { curl -sS -o /dev/null -w '%{http_code}\n' "$@"; }
oauth() { http "$url/connect/$1" -d "client_id=$PLANDAY_CLIENT_ID&$2"; }
api() { http -H "Authorization: Bearer $access" -H "X-ClientId: $PLANDAY_CLIENT_ID" "$url/$1" "${@:2}"; }

check 0 home status "$url/"
check 0 discovery http "$url/.well-known/openid-configuration"
check 0 keys http "$url/.well-known/openid-configuration/jwks"

redirect=http://localhost:8765/callback
scope=openid+offline_access+employee:read+department:read+shift:read+skill:read+punchclockshift:read
authorize="$url/connect/authorize?client_id=$PLANDAY_CLIENT_ID&response_type=code&redirect_uri=$redirect&state=s1"
check_text 0 authorize curl -sS -o /dev/null -w '%{http_code} %{redirect_url}' "$authorize&scope=$scope&portal=1002"
code=$(stdout_of authorize | sed 's/.*code=\([^&]*\).*/\1/')
check 0 exchange oauth token "grant_type=authorization_code&redirect_uri=$redirect&code=$code"
access=$(stdout_of exchange | field access_token)
refresh=$(stdout_of exchange | field refresh_token)
test -n "$access" # Or every call below would get the same 401.
check 0 refresh oauth token "grant_type=refresh_token&refresh_token=$refresh"

check 0 portal api portal/v1.0/info
check 0 employees api 'hr/v1.0/employees?offset=118&limit=5'
check 0 limit-too-high api 'hr/v1.0/employees?offset=119&limit=9999'
check 0 departments api hr/v1.0/departments
check 0 shifts api 'scheduling/v1.0/shifts?from=2026-03-01&to=2026-03-01'
check 0 shifts-without-dates api scheduling/v1.0/shifts -o /dev/null
check 0 skills api hr/v1.0/skills
check 0 field-definitions api hr/v1.0/employees/fielddefinitions
check 0 punch-clock api punchclock/v1.0/punchclockshifts
check 0 missing-scope api hr/v1.0/employeegroups -o /dev/null
check 0 write api hr/v1.0/departments -d '{}' -o /dev/null
check 0 unknown-path api no/v1.0/such -o /dev/null
check 0 no-token status "$url/hr/v1.0/departments"
check 0 no-client-id status -H "Authorization: Bearer $access" "$url/hr/v1.0/departments"

check 0 revoke oauth revocation "token=$refresh"
check 0 refresh-revoked oauth token "grant_type=refresh_token&refresh_token=$refresh"
check 0 code-reused oauth token "grant_type=authorization_code&redirect_uri=$redirect&code=$code"
check 0 unknown-grant oauth token grant_type=absent
