# Sourced by the other scripts. `prepare LIST...` moves to the root of the checkout, makes sure that there is
# a cargo, and installs the missing packages of those lists in scripts/packages/.
prepare() {
  cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit
  PATH=$PATH:$HOME/.cargo/bin
  if ! command -v cargo >/dev/null; then
    echo "This needs Rust 1.95 or later, and there is no cargo here. See https://rustup.rs" >&2
    exit 1
  fi
  scripts/install-packages "$@"
}

# `from_conda NAME PACKAGE...` installs packages of conda-forge into target/tools/NAME, once. It needs micromamba.
from_conda() {
  [[ -d target/tools/$1/bin ]] || micromamba create --quiet --yes --prefix "$PWD/target/tools/$1" -c conda-forge "${@:2}" >&2
}
