# Someone edits a saved file by hand, and leaves a comma too many.
sandbox
released login
PORTAL=1002 released login --profile hotel
released profiles use hotel

edit "$(saved selected.json)" 's/}$/,}/'
check 3 selection planday-connect token
check 0 selection-again planday-connect token
check 0 select-anew planday-connect profiles use default
check_text 0 selection-mended planday-connect token

edit "$(saved profiles/hotel.json)" 's/^}$/,}/'
check 3 profile planday-connect status --profile hotel
check 3 profile-again planday-connect status --profile hotel
check 0 list planday-connect profiles --json
check_text 0 other-profile planday-connect token
check 0 sign-in-anew env PORTAL=1002 planday-connect login --profile hotel --replace
