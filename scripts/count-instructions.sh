#!/usr/bin/env bash
# Usage: count-instructions.sh DIRECTORY [aarch64|x86_64]...
# Prints how many host instructions a warm call runs for each guest instruction, under QEMU.
# DIRECTORY holds NAME.code and NAME.calldata for each contract, which must only compute.
set -euo pipefail
shopt -s inherit_errexit failglob

directory=$(realpath "${1:?usage: count-instructions.sh DIRECTORY [aarch64|x86_64]...}")
shift
(($# > 0)) || set -- aarch64 x86_64
cd "$(dirname "$0")/.."

# The tests' profile optimises the machine already, and shares its dependencies with them.
run=(run --quiet --locked --package eth-riscv-vm --example run_workload
    --config profile.dev.package.eth-riscv-vm.debug-assertions=false
    --config profile.dev.package.eth-riscv-vm.overflow-checks=false)

scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT
export QEMU_PLUGIN="$scratch/count.so"
cc -O2 -shared -fPIC -o "$QEMU_PLUGIN" scripts/count-instructions-plugin.c

# Usage: count_host_instructions ARCHITECTURE WORKLOAD CALLS
count_host_instructions() {
    case $1 in
    aarch64) bash .ci/aarch64 "${run[@]}" -- "$2" "$3" ;;
    x86_64)
        CARGO_TARGET_X86_64_UNKNOWN_LINUX_GNU_RUNNER=qemu-x86_64 \
            bash .ci/with-tool qemu-x86_64 qemu-user cargo "${run[@]}" -- "$2" "$3"
        ;;
    *) echo "error: $1 is neither aarch64 nor x86_64" >&2 && return 1 ;;
    esac
}

header='| Workload | Guest instructions |' rule='|---|--:|'
for architecture in "$@"; do
    header+=" $architecture, for each |" rule+='--:|'
done
printf '%s\n' "$header" "$rule"
for code in "$directory"/*.code; do
    workload=${code%.code}
    guest=$(cargo "${run[@]}" -- "$workload" guest)
    row="| ${workload##*/} | $guest |"
    for architecture in "$@"; do
        # The difference leaves out starting the process, and compiling.
        one=$(count_host_instructions "$architecture" "$workload" 1)
        five=$(count_host_instructions "$architecture" "$workload" 5)
        row+=$(awk "BEGIN { printf \" %.2f |\", ($five - $one) / 4 / $guest }")
    done
    echo "$row"
done
