# Runs the script named in $1, with the functions below. A line that fails outside a check fails the test.
set -euo pipefail

# check CODE NAME COMMAND... compares the command's exit code and, if it prints JSON, the fields.
# CODE is what the release that the script was written against exits with.
check() { record json "$@"; }

# check_text CODE NAME COMMAND... compares the exit code and all of stdout.
check_text() { record text "$@"; }

# stdout_of NAME and stderr_of NAME print what an earlier check printed.
stdout_of() { cat "$RESULTS/$1.stdout"; }
stderr_of() { cat "$RESULTS/$1.stderr"; }

# released ARGS... runs the old release, even while planday-connect is today's program.
released() { "$RELEASED" "$@"; }

# sandbox [FLAGS...] starts a sandbox that approves everything, in place of any earlier one, and makes it the issuer.
sandbox() {
  stop_sandbox
  mkfifo "$RESULTS/url"
  planday-connect sandbox --auto-approve --listen 127.0.0.1:0 "$@" >"$RESULTS/url" 2>"$RESULTS/sandbox.log" &
  sandbox_pid=$!
  read -r PLANDAY_ISSUER <"$RESULTS/url" || { cat "$RESULTS/sandbox.log"; exit 1; }
  rm "$RESULTS/url"
}

stop_sandbox() {
  [ -n "${sandbox_pid:-}" ] || return 0
  kill "$sandbox_pid" || true
  wait "$sandbox_pid" || true
  sandbox_pid=
}

# field NAME prints a string field of the JSON on stdin.
field() { sed -n "s/.*\"$1\": *\"\([^\"]*\)\".*/\1/p"; }

# saved FILE prints the path of a file in the default state folder, which differs between systems.
saved() { find "$HOME" -path "*/planday-connect/$1"; }

# edit FILE EXPRESSION changes a file with sed, and fails if that changes nothing.
edit() {
  sed "$2" "$1" >edited
  if cmp -s edited "$1"; then
    echo "$2 changes nothing in $1" >&2
    return 1
  fi
  cat edited >"$1"
}

record() {
  local kind=$1 want=$2 name=$3 code=0
  shift 3
  [ ! -e "$RESULTS/$name.stdout" ] || { echo "two checks are named $name" >&2; exit 1; }
  "$@" >"$RESULTS/$name.stdout" 2>"$RESULTS/$name.stderr" || code=$?
  echo "$name $kind $want $code" >>"$RESULTS/steps"
}

trap stop_sandbox EXIT
trap 'echo "failed: $BASH_COMMAND" >&2' ERR
source "$1"
