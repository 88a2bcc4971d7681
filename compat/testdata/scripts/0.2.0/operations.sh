check 0 all planday-connect operations --json
check 0 search planday-connect operations departments
check 0 least planday-connect scopes --for 'GET hr/v1.0/departments' --for 'POST /scheduling/v1.0/shifts' --json
check_text 0 least-text planday-connect scopes --for - <<<'GET hr/v1.0/employees?special=Ssn'
check 0 unknown-call planday-connect scopes --for 'GET hr/v1.0/departmens' --json
check 0 guide planday-connect snippet guide --scope department:read
