#!/bin/sh
# Runs a test in a folder of its own, away from the user's cache, history and the network.
case $1 in /*) program=$1 ;; *) program=$PWD/$1 ;; esac
shift
scratch=$(mktemp -d) || exit 1
trap 'rm -rf "$scratch"' EXIT
cd "$scratch" || exit 1
export XDG_CACHE_HOME="$scratch/.cache" XDG_STATE_HOME="$scratch/.state"
# No such protocol exists, so nothing is contacted unless a test starts a server and names it.
export ALPACA_INSPIRE_URL=offline://inspire no_proxy=127.0.0.1
unset SLURM_STEP_NUM_TASKS PMIX_RANK PMI_SIZE # the tests may run inside a job
export OMP_WAIT_POLICY=passive # tests run side by side
"$program" "$@"
