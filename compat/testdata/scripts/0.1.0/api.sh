sandbox
planday-connect login --scope employee:read,department:read,department:create,shift:read
echo '{"name": "Bar"}' >department.json
echo '{"name":' >broken.json

check 0 get planday-connect api hr/v1.0/departments
check 0 leading-slash planday-connect api /portal/v1.0/info
check 0 query planday-connect api 'hr/v1.0/employees?limit=2&offset=5'
check 0 shifts planday-connect api 'scheduling/v1.0/shifts?from=2026-03-01&to=2026-03-02'
check 0 paginate planday-connect api hr/v1.0/employees --paginate
count_pages() { planday-connect api "$1" --paginate | wc -l; }
check_text 0 page-a-line count_pages hr/v1.0/employees
check 0 paginate-no-list planday-connect api portal/v1.0/info --paginate

check 1 post planday-connect api hr/v1.0/departments --input department.json
check 1 post-stdin planday-connect api hr/v1.0/departments -X POST --input - <department.json
check 1 forbidden planday-connect api hr/v1.0/departments/1 --method DELETE
check 1 not-found planday-connect api no/v1.0/such
check 1 missing-parameter planday-connect api scheduling/v1.0/shifts
check 2 broken-input planday-connect api hr/v1.0/departments --input broken.json
check 2 missing-input planday-connect api hr/v1.0/departments --input absent.json
check 2 other-host planday-connect api http://127.0.0.1:1/hr/v1.0/departments
