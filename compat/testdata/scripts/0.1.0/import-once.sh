# A job has only the two variables, and imports the token unless it is connected already.
sandbox
planday-connect login --scope department:read
eval "$(planday-connect env --format sh)"
export PLANDAY_CONNECT_HOME=$HOME/job

connect() { planday-connect status || planday-connect login --with-refresh-token <<<"$PLANDAY_REFRESH_TOKEN"; }
check 3 status planday-connect status
check 0 connect connect
check_text 0 token planday-connect token
check 0 api planday-connect api hr/v1.0/departments
check_text 0 env planday-connect env
check 0 refresh planday-connect refresh
check 0 revoke planday-connect revoke
