# This workflow has never been run: the project has no hosted CI yet. It only calls the scripts in .ci/.
name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  linux:
    strategy:
      fail-fast: false
      matrix:
        runner: [ubuntu-24.04, ubuntu-24.04-arm]
    runs-on: ${{ matrix.runner }}
    # The scripts unpack their cross compilers and emulators from Debian 12's packages.
    container: rust:1.95-bookworm
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: apt-get update && apt-get install --yes python3-pip
      - run: rustup component add clippy rustfmt && rustup target add riscv64imac-unknown-none-elf
      - run: git config --global --add safe.directory "$PWD"
      - run: .ci/run

  macos:
    runs-on: macos-15
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - run: |
          rustup toolchain install 1.95 --component clippy,rustfmt --target riscv64imac-unknown-none-elf
          rustup default 1.95
      # The rest of .ci/run needs Debian's packages.
      - run: .ci/quick
      - run: cargo test-r55 --locked
