# The code may improve, so only its presence is compared.
has_output() { "$@" >printed && test -s printed; }
sandbox
check 0 before-login has_output planday-connect snippet curl
planday-connect login --scope department:read
for language in curl go node python html; do
  check 0 $language has_output planday-connect snippet $language
done
check 2 unknown planday-connect snippet cobol
