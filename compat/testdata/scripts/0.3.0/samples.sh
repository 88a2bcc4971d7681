# A partner's tests read the sandbox's sample portal. The HTTP status is compared as one more JSON value.
sandbox --token sample
url=$PLANDAY_ISSUER
access=$(curl -fsS "$url/connect/token" -d "client_id=$PLANDAY_CLIENT_ID&grant_type=refresh_token&refresh_token=sample" |
  field access_token)
test -n "$access"
api() {
  sleep 0.06 # That keeps the calls within the rate limit.
  curl -sS -w '\n%{http_code}\n' -H "Authorization: Bearer $access" -H "X-ClientId: $PLANDAY_CLIENT_ID" \
    -H 'Content-Type: application/json' "$url/$1" "${@:2}"
}
status() { api "$@" -o /dev/null; }
day='from=2026-03-05&to=2026-03-05'

check 0 employee api 'hr/v1.0/employees/7?special=Ssn,BankAccount,BirthDate'
check 0 history api hr/v1.0/employees/7/history
check 0 positions api scheduling/v1.0/positions
check 0 shift-types api scheduling/v1.0/shifttypes
check 0 shifts api "scheduling/v1.0/shifts?$day"
check 0 costs api "scheduling/v1.0/timeandcost/1?$day"
check 0 punches api "punchclock/v1.0/punchclockshifts?$day"
check 0 breaks api punchclock/v1.0/punchclockshifts/20260183/breaks
check 0 payroll api "payroll/v1.0/payroll?departmentIds=1&$day"
check 0 salary api pay/v1.0/salaries/employees/7
check 0 rates api pay/v1.0/payrates/employees/7
check 0 balance api absence/v1.0/accounts/7/balance
check 0 units api revenue/v1.0/revenueunits
check 0 revenue api "revenue/v1.0/revenue?$day"
check 0 department-revenue api "revenue/v1.0/revenue?departmentId=1&$day"
check 0 budgets api "revenue/v1.0/budgets?$day"
check 0 open-punch api punchclock/v1.0/punchclockshifts -d '{"employeeId":201,"startDateTime":"2026-03-02T09:00"}'

check 0 limit-too-high status 'scheduling/v1.0/sections?limit=100'
check 0 limit-unknown api 'revenue/v1.0/revenueunits?limit=100'
check 0 long-period status 'scheduling/v1.0/shifts?from=2024-01-01&to=2026-01-01'
check 0 part-of-a-salary status pay/v1.0/salaries/employees/7 -X PUT -d '{"salary":1}'
check 0 missing-name status hr/v1.0/departments -d '{}'
