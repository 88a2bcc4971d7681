# A connection from sign-in to revocation.
sandbox
for command in status token refresh revoke env; do
  check 3 $command-before-login planday-connect $command
done

planday-connect login --scope department:read
check 0 status planday-connect status
check 0 status-json planday-connect status --json
check_text 0 token planday-connect token
check_text 0 token-header planday-connect token --header
check 0 token-json planday-connect token --json
check 0 refresh planday-connect refresh --verbose
check 0 refresh-json planday-connect refresh --json
check 2 other-issuer planday-connect refresh --issuer http://127.0.0.1:1
check 2 other-api env PLANDAY_API_URL=http://127.0.0.1:1 planday-connect api hr/v1.0/departments
check 0 revoke planday-connect revoke --json
check 3 status-after-revoke planday-connect status

# The customer disconnects the app.
planday-connect login --scope department:read
token=$(planday-connect env --json | field PLANDAY_REFRESH_TOKEN)
curl -fsS -d "client_id=$PLANDAY_CLIENT_ID&token=$token" "$PLANDAY_ISSUER/connect/revocation"
check 3 refresh-refused planday-connect refresh
check 3 status-refused planday-connect status --json
check 0 revoke-refused planday-connect revoke --json

# The server is down.
planday-connect login --scope department:read
stop_sandbox
check_text 0 token-offline planday-connect token
check 1 refresh-offline planday-connect refresh
check 1 api-offline planday-connect api hr/v1.0/departments
check 1 revoke-offline planday-connect revoke
check 0 status-offline planday-connect status --json
