# What the sandbox stages and finds, and how the commands take it.
sandbox
event() { curl -sS -w '\n%{http_code}\n' -d "$1" "$PLANDAY_ISSUER/sandbox/events"; }
planday-connect login --scope employee:read,department:read,shift:read
PORTAL=1002 planday-connect login --profile hotel

check 0 slurp planday-connect api hr/v1.0/employees --paginate --slurp --timeout 30s
check 2 slurp-alone planday-connect api hr/v1.0/employees --slurp
check 0 by-id planday-connect api hr/v1.0/departments/1
check 0 members planday-connect api hr/v1.0/departments/1/employees
check 0 all-well planday-connect profiles check --json
curl -sS -o /dev/null -H "Authorization: Bearer $(planday-connect token)" "$PLANDAY_ISSUER/hr/v1.0/departments"
check 0 findings curl -fsS "$PLANDAY_ISSUER/sandbox/findings"

check 0 expire event '{"event":"expire-tokens"}'
check 0 api-expired planday-connect api hr/v1.0/departments
check 0 rate-limit event '{"event":"rate-limit","seconds":1}'
check 0 api-limited planday-connect api hr/v1.0/departments
check 0 outage event '{"event":"outage"}'
check 1 api-outage planday-connect api hr/v1.0/departments
check 1 unreachable planday-connect profiles check --json
check 0 reset event '{"event":"reset"}'
check 0 revoke event '{"event":"revoke","portal":1002}'
check 3 refused planday-connect profiles check --json
check 0 deactivate event '{"event":"deactivate-admin"}'
check 3 api-deactivated planday-connect api hr/v1.0/departments
check 0 unknown-event event '{"event":"absent"}'
