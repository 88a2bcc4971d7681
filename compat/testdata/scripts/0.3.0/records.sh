# The sandbox's wider API, and the routes of its identity server that libraries call.
sandbox --token cafe-token
planday-connect login --with-refresh-token <<<cafe-token
week=(-X GET -f from=2026-03-02 -f to=2026-03-08)

check_text 0 shifts planday-connect api scheduling/v1.0/shifts "${week[@]}" --jq .paging.total
check_text 0 department-shifts planday-connect api scheduling/v1.0/shifts "${week[@]}" -f departmentId=1 \
  --jq '[.data[].departmentId] | unique'
check 0 employee planday-connect api hr/v1.0/employees/7
check 0 groups planday-connect api hr/v1.0/employeegroups
check 0 shift-types planday-connect api scheduling/v1.0/shifttypes
check 0 userinfo curl -fsS -H "Authorization: Bearer $(planday-connect token)" "$PLANDAY_ISSUER/connect/userinfo"
check 0 discovery curl -fsS "$PLANDAY_ISSUER/.well-known/openid-configuration"
