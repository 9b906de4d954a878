# shellcheck shell=bash
# Sourced by the other scripts: gets uv, Python 3.14 and Node, and builds locked environments.

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit
cache=${XDG_CACHE_HOME:-$HOME/.cache}/signs

# Sets $uv.
find_uv() {
  uv=$(command -v uv) && return
  uv=$cache/uv/bin/uv
  [[ -x $uv ]] && return
  echo "Installing uv into $cache" >&2
  python3 -c 'import ensurepip' 2>/dev/null || install_debian python3 python3-venv
  python3 -m venv --clear "$cache/uv"
  "$cache/uv/bin/pip" install --quiet uv >&2
}

# Sets $python.
find_python() {
  python=$("$uv" python find --no-project --system '>=3.14.2,<3.15' 2>/dev/null) && return
  if [[ ! -e $cache/python3.14/.complete ]]; then
    echo "Installing Python 3.14" >&2
    if "$uv" python install --no-bin 3.14 2>/dev/null; then
      python=$("$uv" python find --no-project --system '>=3.14.2,<3.15')
      return
    fi
    # debian-python reads the mirror's address from apt's lists, which a new machine lacks.
    [[ $(id -u) != 0 ]] || apt-get update -qq >&2
  fi
  python=$(scripts/debian-python "$cache/python3.14")
}

# Installs Debian packages when run as root; otherwise says what is missing.
install_debian() {
  if [[ $(id -u) != 0 ]] || ! command -v apt-get >/dev/null; then
    echo "Please install these and run the command again: $*" >&2
    return 1
  fi
  apt-get update -qq >&2
  DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "$@" >&2
}

# use_environment oldest|newest: builds that environment if needed and puts it on PATH.
use_environment() {
  local lock=requirements/$1.lock venv=$PWD/.venv
  [[ $1 == oldest ]] || venv=$PWD/.venv-$1
  if ! cmp -s "$lock" "$venv/installed.lock" || [[ ! -x $venv/bin/python ]]; then
    find_uv
    find_python
    # Two of Home Assistant's voice libraries ship as C++ source only.
    command -v c++ >/dev/null || install_debian g++
    "$uv" venv --quiet --clear --no-project --python "$python" "$venv"
    "$uv" pip sync --python "$venv" "$lock" >&2
    cp "$lock" "$venv/installed.lock"
  fi
  export PATH=$venv/bin:$PATH
}

# Whether the machine has npm, and a Node that ESLint runs on.
has_node() {
  command -v npm >/dev/null && command -v node >/dev/null &&
    printf '%s\n' v18.18.0 "$(node --version)" | sort --version-sort --check=quiet
}

# Installs the tools that check the card; package.json keeps to those that run on Debian 12's Node.
use_node() {
  has_node || install_debian nodejs npm
  if ! has_node; then
    echo "Please put Node 18.18 or later and npm on PATH, and run the command again" >&2
    return 1
  fi
  if ! cmp -s package-lock.json node_modules/installed.lock; then
    npm ci --ignore-scripts --no-audit --no-fund --no-update-notifier >&2
    cp package-lock.json node_modules/installed.lock
  fi
}
