# shellcheck shell=bash
# Sourced by the other scripts: stops at the first failure, moves to the root of the checkout, and
# installs what a job needs from Debian, PyPI and npm.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."

# A compiler process takes up to a gigabyte, so Ninja's default of two more than the cores is risky.
export CMAKE_BUILD_PARALLEL_LEVEL=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}
export CTEST_PARALLEL_LEVEL=${CTEST_PARALLEL_LEVEL:-$(nproc)}

as_root() {
  if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

# Installs those of the named packages that are missing, so a second run needs no privileges.
install_packages() {
  if ! command -v apt-get >/dev/null; then
    echo "There is no apt-get here. Assuming that you have installed the likes of: $*" >&2
    return
  fi
  local package missing=()
  for package; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
      missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  echo "Installing ${missing[*]}" >&2
  as_root apt-get update -qq
  as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

install_build_packages() {
  install_packages g++ cmake ninja-build pkgconf libboost-iostreams-dev libcli11-dev \
    libcpp-httplib-dev libfmt-dev libhwy-dev libutfcpp-dev libxxhash-dev libzstd-dev \
    nlohmann-json3-dev "$@"
}

install_test_packages() {
  install_build_packages libgtest-dev libgmock-dev libopenmpi-dev openmpi-bin \
    chromium zstd "$@"
  install_node
  local browser=tests/tools/pdb-lab/browser
  npm ls --prefix "$browser" &>/dev/null || npm ci --prefix "$browser" --no-audit --no-fund >&2
}

# A Node from elsewhere brings its own npm, and conflicts with Debian's.
install_node() {
  command -v npm >/dev/null || install_packages nodejs npm
}

# llvm puts names to the addresses in a sanitizer's report.
install_sanitizer_packages() {
  install_test_packages clang libclang-rt-dev llvm mold
}

# Unlike Debian's default version, this one skips the system's headers, which halves its time.
install_tidy_packages() {
  install_test_packages clang clang-tidy-22 libclang-rt-22-dev
}

# Installs tools/scripts/requirements.txt into build/venv.
install_python_packages() {
  local list=tools/scripts/requirements.txt
  if cmp -s "$list" build/venv/requirements.txt; then return; fi
  install_packages python3 python3-dev python3-venv
  [[ -x build/venv/bin/pip ]] || python3 -m venv build/venv
  build/venv/bin/pip install --quiet --disable-pip-version-check -r "$list" >&2
  cp "$list" build/venv
}

# The options that make CMake build the Python package too, once its packages are installed.
# shellcheck disable=SC2034
with_python=(-DTILEPDB_PYTHON=ON "-DPython_EXECUTABLE=$PWD/build/venv/bin/python")

# Builds the programs into build/release/bin. Arguments go to CMake.
# shellcheck disable=SC2120
build_programs() {
  install_build_packages
  cmake --preset release -DBUILD_TESTING=OFF -DTILEPDB_PYTHON=OFF --log-level=WARNING "$@" >/dev/null
  cmake --build --preset release
}
