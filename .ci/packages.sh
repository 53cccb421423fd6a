# shellcheck shell=sh disable=SC2034
PROGRAM_PACKAGES="gcc libc6-dev meson ninja-build pkg-config liblua5.4-dev libgsl-dev libcjson-dev
  libyaml-dev nettle-dev libreadline-dev libcurl4-openssl-dev ca-certificates libplplot-dev
  plplot-driver-cairo fonts-freefont-otf libzmq3-dev"
TEST_PACKAGES="libcmocka-dev poppler-utils python3"
# Without these, the tests that need them are skipped.
OPTIONAL_TEST_PACKAGES="libopenmpi-dev openmpi-bin chromium texlive-latex-base python3-numpy git
  iproute2 man-db locales python3-jupyter-kernel-test python3-nbclient"
LINT_PACKAGES="clang-format clang-tidy libomp-dev lua-check shellcheck"
COMPILER_PACKAGES="clang gcc-11"

# The program's packages elsewhere; those of conda are in environment.yml.
DNF_PACKAGES="gcc meson ninja-build pkgconf-pkg-config lua-devel gsl-devel cjson-devel
  libyaml-devel nettle-devel readline-devel libcurl-devel plplot-devel gnu-free-serif-fonts
  zeromq-devel"
HOMEBREW_PACKAGES="meson pkgconf lua@5.4 gsl cjson libyaml nettle readline plplot zeromq libomp"

has() {
  command -v "$1" >/dev/null 2>&1
}

# Those of the named Debian packages that are not installed, each after a blank.
missing_packages() {
  for package in $1; do
    dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' ||
      printf ' %s' "$package"
  done
}

# Installs the named Debian packages. It fails without a word where it has no apt or no right to.
install_packages() {
  has dpkg-query && has apt-get || return 1
  missing=$(missing_packages "$1")
  [ -n "$missing" ] || return 0
  if [ "$(id -u)" = 0 ]; then
    as_root=
  elif sudo -n true 2>/dev/null; then
    as_root="sudo -n"
  else
    return 1
  fi
  echo "Installing$missing" >&2
  apt_log=$($as_root env DEBIAN_FRONTEND=noninteractive \
    sh -c "apt-get update && apt-get install -y --no-install-recommends$missing" 2>&1) || {
    printf '%s\n' "$apt_log" >&2
    return 1
  }
}

# For the scripts of this folder, which cannot do without their packages.
require_packages() {
  install_packages "$1" || {
    echo "This needs Debian and: sudo apt-get install$(missing_packages "$1")" >&2
    exit 1
  }
}

# Lets pkg-config see an active conda environment, and the libraries that Homebrew keeps aside.
search_own_prefixes() {
  folders=${CONDA_PREFIX:+:$CONDA_PREFIX/lib/pkgconfig}
  if has brew; then
    for formula in lua@5.4 readline; do
      folders=$folders:$(brew --prefix)/opt/$formula/lib/pkgconfig
    done
  fi
  folders=${PKG_CONFIG_PATH-}$folders
  [ -z "$folders" ] || export PKG_CONFIG_PATH="${folders#:}"
}

one_line() {
  printf '%s' "$1" | tr -s ' \n' ' '
}

# advise PROBLEM ROOT: prints the line that installs the program's packages on this machine.
advise() {
  conda="conda env create -f '$2/.ci/environment.yml' && conda activate alpaca"
  if has brew; then
    line="brew install $HOMEBREW_PACKAGES"
  elif has dnf; then
    line="sudo dnf install --setopt=strict=0 $(one_line "$DNF_PACKAGES")"
  elif has apt-get; then
    line="sudo apt-get install --no-install-recommends $(one_line "$PROGRAM_PACKAGES")"
  else
    line=$conda
  fi
  printf '%s Install the packages with\n  %s\n' "$1" "$line"
  case $line in sudo*) printf 'or, without root, with\n  %s\n' "$conda" ;; esac
} >&2
