# A connection from the two variables alone.
sandbox
planday-connect login --scope department:read
planday-connect env >planday.env
eval "$(planday-connect env --format sh)"
check 0 profile-wins env PLANDAY_REFRESH_TOKEN=another-customers-token planday-connect status --json
check 0 profile-wins-api env PLANDAY_REFRESH_TOKEN=another-customers-token planday-connect api portal/v1.0/info

export PLANDAY_CONNECT_HOME=$HOME/job
unset PLANDAY_REDIRECT_URI
check 0 status planday-connect status --json
check_text 0 token planday-connect token
check 0 token-json planday-connect token --json
check 0 api planday-connect api hr/v1.0/departments
check 0 doctor planday-connect doctor --probe --json
check_text 0 app-id env -u PLANDAY_CLIENT_ID PLANDAY_APP_ID="$PLANDAY_CLIENT_ID" planday-connect token
check 2 no-app-id env -u PLANDAY_CLIENT_ID planday-connect token
check 3 refused env PLANDAY_REFRESH_TOKEN=not-a-token-of-this-server planday-connect token
check 3 named-profile planday-connect token --profile absent
check 1 nothing-written test -e "$PLANDAY_CONNECT_HOME"

unset PLANDAY_CLIENT_ID PLANDAY_REFRESH_TOKEN
check 0 import-with-app-id planday-connect login --with-refresh-token --json <planday.env
