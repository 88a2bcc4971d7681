# Fields, headers and filters, and writes that the sandbox stores.
sandbox
planday-connect login --scope employee:read,department:read,department:create,department:update,department:delete
departments=hr/v1.0/departments

check_text 0 jq planday-connect api $departments --jq '.data[].name'
check_text 0 jq-null planday-connect api $departments -q .absent
check_text 0 jq-pages planday-connect api hr/v1.0/employees --paginate --jq '.data | length'
check 2 jq-invalid planday-connect api $departments --jq '.data['
check 2 jq-slurp planday-connect api $departments --paginate --slurp --jq .
check 0 query planday-connect api $departments -X GET -f limit=1 -F offset=1
check 0 header planday-connect api $departments -H 'Accept: application/json'
check 2 own-header planday-connect api $departments -H 'Authorization: Bearer other'
check 0 include planday-connect api $departments -i
check_text 0 status-line sed -n 1p <(stdout_of include)

check 0 create planday-connect api $departments -f name=Terrace -f number=400
id=$(planday-connect api $departments --jq '.data[] | select(.name == "Terrace").id')
printf Garden >name.txt
check 0 update planday-connect api "$departments/$id" -X PUT -F name=@name.txt
check 0 updated planday-connect api "$departments/$id"
check 1 invalid planday-connect api $departments -f number=401
check 0 delete planday-connect api "$departments/$id" -X DELETE
check 1 deleted planday-connect api "$departments/$id"

planday-connect api $departments -f name=Cellar
check 0 restore curl -fsS -d '{"event":"restore-data"}' "$PLANDAY_ISSUER/sandbox/events"
check 0 restored planday-connect api $departments
