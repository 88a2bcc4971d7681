# The old release signs in, and the tested program takes over. Rotation makes a lost or stale token show.
sandbox --fault rotation
released login --scope employee:read,department:read
PORTAL=1002 released login --profile hotel --scope department:read
PLANDAY_CONNECT_HOME=$HOME/other released login --scope department:read
PLANDAY_CONNECT_HOME=$HOME/other released env |
  released login --with-refresh-token --profile imported --replace
released refresh --profile hotel
released profiles use hotel
access_token=$(released token)
variables=$(released env)
port=${PLANDAY_REDIRECT_URI//[^0-9]/}
unset PLANDAY_CLIENT_ID PLANDAY_REDIRECT_URI

check 0 list planday-connect profiles --json
check 0 selected planday-connect status --json
check 0 same-access-token test "$(planday-connect token)" = "$access_token"
check 0 same-refresh-token test "$(planday-connect env)" = "$variables"
for name in default hotel imported; do
  check 0 $name-status planday-connect status --profile $name --json --show-secrets
  check 0 $name-api planday-connect api portal/v1.0/info --profile $name
  check 0 $name-refresh planday-connect refresh --profile $name --json
  check 0 $name-refresh-again planday-connect refresh --profile $name --json
done

# A new sign-in takes the App ID, the scopes and the redirect URL from the profile.
check 0 login planday-connect login --profile default --json
check 0 same-redirect-port grep -q "redirect_uri=[^&]*$port" <(stderr_of login)
check 0 revoke planday-connect revoke --profile imported --json
check 0 list-after planday-connect profiles --json
