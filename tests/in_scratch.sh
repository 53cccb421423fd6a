#!/bin/sh
# Runs a test in a folder of its own, away from the user's cache, history and the network.
program=$(realpath "$1") && shift || exit 1
scratch=$(mktemp -d) || exit 1
trap 'rm -rf "$scratch"' EXIT
cd "$scratch" || exit 1
export XDG_CACHE_HOME="$scratch/.cache" XDG_STATE_HOME="$scratch/.state"
# No such protocol exists, so nothing is contacted unless a test starts a server and names it.
export ALPACA_INSPIRE_URL=offline://inspire no_proxy=127.0.0.1
export OMP_WAIT_POLICY=passive # tests run side by side
"$program" "$@"
