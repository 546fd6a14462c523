# shellcheck shell=bash
# Shared by the scripts: makes their environments, and finds what the system lacks. It prints to
# stderr only, since stdout may be carrying a table.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
venv=$root/.venv
python=$venv/bin/python

# Runs apt-get as root, or fails if that would need a password.
apt_get() {
  local as_root=(env DEBIAN_FRONTEND=noninteractive)
  [ "$(id -u)" = 0 ] || as_root=(sudo -n "${as_root[@]}")
  command -v apt-get >/dev/null && "${as_root[@]}" true 2>/dev/null &&
    "${as_root[@]}" apt-get -qq "$@" >/dev/null </dev/null
}

# Installs Debian packages if that needs no password. Otherwise prints the line that does, and fails.
install_packages() {
  [ $# -gt 0 ] || return 0
  echo "These system packages are needed: $*" >&2
  apt_get update || true
  apt_get install -y --no-install-recommends "$@" && return
  echo "They cannot be installed from here. On Debian or Ubuntu: sudo apt-get install $*" >&2
  return 1
}

find_python() {
  local name
  for name in ${PYTHON:+"$PYTHON"} python3 python3.{15,14,13,12,11,10} python; do
    if "$name" -c 'import sys; sys.exit(sys.version_info < (3, 10))' 2>/dev/null; then
      echo "$name"
      return
    fi
  done
  echo "Batten needs Python 3.10 or later." >&2
  return 1
}

# Installs Batten with these extras. A new Python may have no wheel of some dependency yet, and
# pip's own report of that is pages long, so wheels alone are tried first.
install_batten() {
  local pip=("$python" -m pip install --quiet --disable-pip-version-check --editable ".$1")
  local report lacking
  report=$("${pip[@]}" --only-binary=:all: 2>&1) && return
  lacking=$(sed -n 's/.*No matching distribution found for \([[:alnum:]._-]*\).*/\1/p' <<<"$report")
  if [ -z "$lacking" ] || grep -q Retrying <<<"$report"; then  # it is offline, say
    echo "$report"
    return 1
  fi
  echo "$lacking has no wheel for $("$python" --version) on this system, so it must be compiled."
  if can_compile || install_packages gcc libc6-dev python3-dev; then
    "${pip[@]}" --prefer-binary && return
  fi
  echo "To compile $lacking takes a C compiler and Python's headers. Install them, or use an older"
  echo "Python: remove $venv, and run this again with PYTHON set to that Python's path."
  return 1
}

can_compile() {
  local headers
  headers=$("$python" -c 'import sysconfig; print(sysconfig.get_path("include"))')
  ${CC:-cc} -fsyntax-only -I "$headers" -x c - <<<'#include <Python.h>' 2>/dev/null
}

# The argument is the extras, such as [test]. Nothing is done again until pyproject.toml changes.
prepare_environment() {
  local wanted system
  wanted="$root $(cksum <"$root/pyproject.toml")"
  if "$python" -c '' 2>/dev/null && [ "$(cat "$venv/ready$1" 2>/dev/null)" = "$wanted" ]; then
    return
  fi
  echo "Setting up $venv" >&2
  if ! "$python" -m pip --version >/dev/null 2>&1; then
    system=$(find_python)
    "$system" -c 'import ensurepip' 2>/dev/null || install_packages python3-venv
    "$system" -m venv --clear "$venv" >&2
  fi
  (cd "$root" && install_batten "$1") >&2
  echo "$wanted" | tee "$venv/ready" >"$venv/ready$1"
}

missing_qt_packages() {
  (cd "$root" && "$python" -m gui.system)
}

# Installs those of these Debian packages that are missing, and makes $builder: a Linux Python of
# the version that the downloads hold, which can therefore choose their wheels and compile for them.
prepare_builder() {
  local version=3.12 name missing=()
  if [ "$(uname -sm)" != "Linux x86_64" ] || ! command -v dpkg-query >/dev/null; then
    echo "This script runs on Debian or Ubuntu, on x86-64." >&2
    return 1
  fi
  if ! command -v micromamba >/dev/null; then
    echo "This script fetches Python with micromamba. Install that, and put it on the PATH." >&2
    return 1
  fi
  for name; do
    [ "$(dpkg-query -Wf '${db:Status-Status}' "$name" 2>/dev/null)" = installed ] || missing+=("$name")
  done
  install_packages "${missing[@]}"
  builder=${XDG_CACHE_HOME:-$HOME/.cache}/batten/python-$version/bin/python
  "$builder" -m pip --version >/dev/null 2>&1 || micromamba create --quiet --yes \
    --override-channels --channel conda-forge --prefix "${builder%/bin/python}" "python=$version" pip >&2
}
