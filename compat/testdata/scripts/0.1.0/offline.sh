# Commands that need no server, and wrong usage.
check 0 version planday-connect --version
check 0 help planday-connect help login
check 0 man planday-connect man
check 0 scopes planday-connect scopes
check 0 scopes-json planday-connect scopes --json
for shell in bash zsh fish powershell; do
  check 0 completion-$shell planday-connect completion $shell
done

check 2 wizard-without-terminal planday-connect
check 2 demo-without-terminal planday-connect demo
check 2 unknown-command planday-connect tokens
check 2 unknown-flag planday-connect token --no-such-flag
check 2 extra-argument planday-connect status now
check 2 no-path planday-connect api
check 2 no-name planday-connect profiles use
check 2 no-app-id env -u PLANDAY_CLIENT_ID planday-connect login
check 2 bad-redirect planday-connect login --redirect-uri callback
check 2 bad-timeout planday-connect login --timeout soon
check 2 bad-profile planday-connect status --profile ../up
check 2 bad-fault planday-connect sandbox --fault absent
check 2 bad-shell planday-connect completion absent
