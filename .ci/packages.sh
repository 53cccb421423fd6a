# shellcheck shell=sh disable=SC2034
PROGRAM_PACKAGES="gcc libc6-dev meson ninja-build pkg-config liblua5.4-dev libgsl-dev libcjson-dev
  libyaml-dev nettle-dev libreadline-dev libcurl4-openssl-dev ca-certificates libplplot-dev
  plplot-driver-cairo fonts-freefont-otf"
TEST_PACKAGES="libcmocka-dev poppler-utils python3"
# Without these, the tests that need them are skipped.
OPTIONAL_TEST_PACKAGES="libopenmpi-dev openmpi-bin chromium texlive-latex-base python3-numpy git
  iproute2 man-db locales"
LINT_PACKAGES="clang-format clang-tidy libomp-dev lua-check shellcheck"

# Installs those of the named Debian packages that are missing, or prints the command that does.
# Elsewhere than on Debian and its relatives, meson says what is missing.
install_packages() {
  command -v dpkg-query >/dev/null || return 0
  missing=
  for package in $1; do
    dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' ||
      missing="$missing $package"
  done
  [ -n "$missing" ] || return 0

  command="apt-get update && apt-get install -y --no-install-recommends$missing"
  if [ "$(id -u)" = 0 ]; then
    as_root=
  elif sudo -n true 2>/dev/null; then
    as_root="sudo -n"
  else
    printf 'Some packages are missing. Install them with\n  sudo sh -c "%s"\n' "$command" >&2
    return 1
  fi
  echo "Installing$missing" >&2
  log=$($as_root env DEBIAN_FRONTEND=noninteractive sh -c "$command" 2>&1) || {
    echo "$log" >&2
    return 1
  }
}
