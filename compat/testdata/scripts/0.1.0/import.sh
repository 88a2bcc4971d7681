# A refresh token moves to another machine, bare or as env printed it.
sandbox
planday-connect login --scope department:read
planday-connect env --format json | field PLANDAY_REFRESH_TOKEN >bare
for format in dotenv sh powershell json; do
  planday-connect env --format $format >$format
done

for file in bare dotenv sh powershell json; do
  export PLANDAY_CONNECT_HOME=$HOME/from-$file
  check 0 $file planday-connect login --with-refresh-token --json <$file
  check 0 $file-api planday-connect api hr/v1.0/departments
done

export PLANDAY_CONNECT_HOME=$HOME/empty
check 3 unknown-token planday-connect login --with-refresh-token <<<not-a-token-of-this-server
check 2 no-token planday-connect login --with-refresh-token </dev/null
