check 1 offline planday-connect doctor --json
sandbox --scope employee:read,department:read,department:create
check 0 before-login planday-connect doctor --json
check 1 scope-not-in-app planday-connect doctor --scope shift:read --json
planday-connect login --scope employee:read,department:create
check 0 for-people planday-connect doctor
check 0 connected planday-connect doctor --json
check 0 probe planday-connect doctor --probe --json
