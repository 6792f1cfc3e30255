#!/usr/bin/env bash
# Packages R55's crates for a registry, or publishes them. Other arguments go to cargo.
#
# It works on a copy of the repository, in which the crate `r55` has its published name.
set -euo pipefail

published_name=r55-evm
crates=(contract-derive eth-riscv-runtime eth-riscv-syscalls eth-riscv-vm r55 r55-cli r55-compile
    r55-components r55-debug r55-node r55-test)

action=package
if [[ ${1:-} == --publish ]]; then
    action=publish
    shift
fi

cd "$(dirname "$0")/.."
export CARGO_TARGET_DIR="${CARGO_TARGET_DIR:-$PWD/target}"
CARGO_TARGET_DIR=$(mkdir -p "$CARGO_TARGET_DIR" && cd "$CARGO_TARGET_DIR" && pwd)
version=$(sed -n 's/^version = "\(.*\)"$/\1/p' Cargo.toml)
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
git archive HEAD | tar -xmf - -C "$stage"
cd "$stage"

# The command embeds the SDK, and a package cannot reach outside its folder. Cargo would leave out
# a folder that has a Cargo.toml.
mkdir r55-cli/embedded
cp Cargo.toml Cargo.lock LICENSE-* r55-cli/embedded
for crate in "${crates[@]}"; do
    if [[ $crate != r55-cli && $crate != r55-node ]]; then
        tar --exclude "$crate/tests" -cf - "$crate" | tar -xmf - -C r55-cli/embedded
    fi
    cp LICENSE-* "$crate"
done
find r55-cli/embedded -name 'Cargo.*' -exec mv {} {}.in \;

edit() {
    sed "$2" "$1" >"$1.new"
    mv "$1.new" "$1"
}
while IFS= read -r manifest; do
    edit "$manifest" "s/^r55 = { path = \"[^\"]*\"/&, package = \"$published_name\"/"
    # The crate's dev-dependency on itself stays without a version, so that cargo drops it.
    if [[ $manifest != ./r55/Cargo.toml ]]; then
        edit "$manifest" "s/package = \"$published_name\"/&, version = \"=$version\"/"
    fi
done <<<"$(find . -name Cargo.toml)"
edit r55/Cargo.toml "s/^name = \"r55\"$/name = \"$published_name\"/; /^publish = false$/d"
printf '\n[lib]\nname = "r55"\n' >>r55/Cargo.toml

packages=()
for crate in "${crates[@]}"; do
    [[ $crate == r55 ]] && crate=$published_name
    packages+=(--package "$crate")
done
cargo "$action" "${packages[@]}" "$@"
