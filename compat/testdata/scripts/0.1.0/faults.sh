export PLANDAY_SCOPES='employee:read shift:read'

# stage CODE FAULT signs in at a sandbox with that fault, with a state folder of its own.
stage() {
  export PLANDAY_CONNECT_HOME=$HOME/$2
  sandbox --fault "$2"
  check "$1" "$2" planday-connect login --json
}

stage 1 declined
stage 1 expired-code
stage 1 html-error
stage 4 bad-signature
check 3 bad-signature-status planday-connect status
stage 0 partial-consent
stage 0 skewed-clock
check_text 0 skewed-clock-token planday-connect token
stage 0 no-refresh-token
check_text 0 no-refresh-token-token planday-connect token
check 3 no-refresh-token-refresh planday-connect refresh
check 3 no-refresh-token-env planday-connect env
stage 0 rotation
check 0 rotation-refresh planday-connect refresh --json
check 0 rotation-revoke planday-connect revoke --json
stage 0 rate-limit
check 0 rate-limit-api planday-connect api 'hr/v1.0/employees?limit=1'
