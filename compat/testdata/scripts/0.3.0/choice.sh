# Which connection a command uses, and a sandbox that starts from two customers' Tokens.
sandbox --token cafe-token --token hotel-token
check 0 import planday-connect login --with-refresh-token --json <<<cafe-token
check 0 default planday-connect whoami --json
check 0 flag planday-connect status --profile default --json
check 0 variable env PLANDAY_PROFILE=default planday-connect status --json
check 2 logout planday-connect logout
check 2 empty-profile planday-connect revoke --profile ''

export PLANDAY_REFRESH_TOKEN=hotel-token
check_text 0 profile-wins planday-connect api portal/v1.0/info --jq .data.companyName
check_text 0 from-env planday-connect api portal/v1.0/info --from-env --jq .data.companyName
check 0 from-env-status planday-connect status --from-env --json
check_text 0 from-env-env planday-connect env --from-env
check 0 environment env PLANDAY_CONNECT_HOME="$HOME/job" planday-connect status --json
unset PLANDAY_REFRESH_TOKEN

check 0 prompt planday-connect login --profile second --prompt login,consent --json
check 0 prompt-sent grep -q 'prompt=login' <(stderr_of prompt)
check 2 prompt-unknown planday-connect login --profile third --prompt please
planday-connect profiles use second
check 0 selection planday-connect status --json
check 0 help-flags planday-connect help flags
