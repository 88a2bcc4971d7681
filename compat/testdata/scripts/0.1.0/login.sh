# The ways to sign in through a browser.
sandbox
check 0 browser planday-connect login --scope employee:read,shift:read --json
check 0 again planday-connect login
check 0 secrets planday-connect login --json --show-secrets
check 0 minimal planday-connect login --minimal --replace --profile minimal --scope shift:read --json
check 0 variables env PLANDAY_PROFILE=hotel PLANDAY_SCOPES='shift:read department:read' PORTAL=1002 \
  planday-connect login --json
check 0 flags env -u PLANDAY_CLIENT_ID -u PLANDAY_REDIRECT_URI PLANDAY_CONNECT_HOME="$HOME/other" \
  planday-connect login --client-id "$PLANDAY_CLIENT_ID" --redirect-uri "$PLANDAY_REDIRECT_URI" \
  --issuer "$PLANDAY_ISSUER" --api-url "$PLANDAY_ISSUER" --store file --report report.txt --json
check 0 report test -s report.txt
check 0 other-home env PLANDAY_CONNECT_HOME="$HOME/other" planday-connect profiles --json
check 1 no-answer planday-connect login --no-browser --timeout 200ms

# The authorize URL stands alone on a line of stderr, and the address that it leads to goes to stdin.
follow_link() {
  while read -r line; do
    case $line in "$PLANDAY_ISSUER"/connect/authorize*) curl -s -o /dev/null -w '%{redirect_url}\n' "$line" ;; esac
  done
}
login_by_paste() {
  mkfifo answer
  { planday-connect login --paste --no-browser --timeout 30s "$@" <answer 2>&1 >&3 | follow_link >answer; } 3>&1
}
check 0 paste login_by_paste --json
check 2 paste-nothing planday-connect login --paste --no-browser </dev/null
