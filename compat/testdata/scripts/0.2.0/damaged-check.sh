# A nightly job checks every connection, and one profile has a comma too many.
sandbox
released login
PORTAL=1002 released login --profile hotel
edit "$(saved profiles/hotel.json)" 's/^}$/,}/'

check 3 status planday-connect status --profile hotel
check 0 check planday-connect profiles check
