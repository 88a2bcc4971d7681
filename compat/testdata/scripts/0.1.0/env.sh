sandbox
released login
check_text 0 default planday-connect env
check_text 0 dotenv planday-connect env --format dotenv
check_text 0 sh planday-connect env --format sh
check_text 0 powershell planday-connect env --format powershell
check 0 json planday-connect env --format json
check 0 json-flag planday-connect env --json
check 2 unknown-format planday-connect env --format yaml

# The sandbox's tokens need no quotes, so others are written into the profile.
set_token() { edit "$(saved profiles/default.json)" "s/\"refresh_token\": \"[^\"]*\"/\"refresh_token\": \"$1\"/"; }
set_token 'abc$def'
check_text 0 dollar planday-connect env
check_text 0 dollar-sh planday-connect env --format sh
check_text 0 dollar-powershell planday-connect env --format powershell
set_token 'abc#def'
check_text 0 hash planday-connect env
set_token 'abc|def'
check_text 0 pipe planday-connect env
set_token 'abc+def=='
check_text 0 base64 planday-connect env
