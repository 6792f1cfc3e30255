#!/usr/bin/env bash
# Builds the r55 command for this machine, packs it with its manual, and prints the archive's path.
# --git names the public repository, which the command's new projects then depend on.
set -euo pipefail

profile=release
out=
while (($#)); do
    case "$1:${2:+given}" in
        --profile:given) profile=$2 ;;
        --out:given) out=$2 ;;
        --git:given) export R55_GIT_URL=$2 ;;
        *)
            echo "usage: $0 [--profile CARGO_PROFILE] [--out DIR] [--git URL]" >&2
            exit 2
            ;;
    esac
    shift 2
done

root=$(cd "$(dirname "$0")/.." && pwd)
out=${out:-$root/target/dist}
mkdir -p -- "$out"
out=$(cd -- "$out" && pwd)
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT

# `cargo install` finds the binary wherever the target directory and the profile put it.
cargo install --locked --no-track --path "$root/r55-cli" --profile "$profile" --root "$stage"
version=$("$stage/bin/r55" --version)
name="r55-${version#r55 }-$(rustc --print host-tuple)"
mv "$stage/bin" "$stage/$name"
cp -R "$root"/{README.md,LICENSE-APACHE,LICENSE-MIT,docs} "$stage/$name"
tar -czf "$out/$name.tar.gz" -C "$stage" "$name"
echo "$out/$name.tar.gz"
