#!/bin/sh
# Builds the example, and writes its artifacts to target/r55.
set -eu
cd "$(dirname "$0")"

mkdir -p target
"${RISCV_CC:-riscv64-unknown-elf-gcc}" -march=rv64imac -mabi=lp64 -std=c11 -Os -g \
    -Wall -Wextra -Werror -ffreestanding -ffunction-sections -fdata-sections \
    -static -nostdlib -T r55.ld -Wl,--gc-sections,--fatal-warnings \
    counter.c -lgcc -o target/counter.elf
r55 pack target/counter.elf --abi counter.abi.json --name Counter
