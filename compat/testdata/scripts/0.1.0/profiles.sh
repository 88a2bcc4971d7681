sandbox
check 0 none planday-connect profiles --json
planday-connect login --scope shift:read
check 0 second-portal env PORTAL=1002 planday-connect login --json
check 0 table planday-connect profiles
check 0 list planday-connect profiles list --json
check 0 use planday-connect profiles use sample-hotel
check 0 selected planday-connect status --json
check 0 by-variable env PLANDAY_PROFILE=default planday-connect status --json
check 0 by-flag env PLANDAY_PROFILE=sample-hotel planday-connect status --profile default --json
check 3 unknown planday-connect token --profile absent
check 3 use-unknown planday-connect profiles use absent
check 3 remove-unknown planday-connect profiles remove absent
check 0 remove planday-connect profiles remove sample-hotel
check 0 after-remove planday-connect profiles --json
check 0 replace env PORTAL=1002 planday-connect login --replace --json
