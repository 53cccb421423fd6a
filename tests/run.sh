#!/bin/sh
# tests/run.sh BUILD [ARGS...]: runs `meson test`, and ends with the count of single tests.
set -u
build=$1
shift
tests=$(CDPATH='' cd "$(dirname "$0")" && pwd)
export UBSAN_OPTIONS=halt_on_error=1:print_stacktrace=1
export LSAN_OPTIONS="suppressions=$tests/leaks.supp:print_suppressions=0"
log=$build/meson-logs/testlog.txt
rm -f "$log"
meson test -C "$build" "$@"
status=$?
[ -e "$log" ] || exit 1

grep -a -A6 '^not ok' "$log"
sed -n 's/^ok .* # SKIP */skipped: /p' "$log" | sort | uniq -c
skipped=$(grep -ac '^ok .* # SKIP' "$log")
passed=$(($(grep -ac '^ok ' "$log") - skipped))
failed=$(grep -ac '^not ok ' "$log")
# A test program that crashed or leaked may have no failed test to show for it.
if [ "$status" -ne 0 ] && [ "$failed" -eq 0 ]; then
  failed=1
  echo "See $log"
fi
if [ "$skipped" -eq 0 ]; then
  echo "$passed passed, $failed failed"
else
  echo "$passed passed, $failed failed, $skipped skipped"
fi
exit "$status"
