# The README's test command, on the systems that `.ci/run` cannot reach.
name: Windows and macOS

on: [push, pull_request, workflow_dispatch]

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      # Tests compare generated text with files of the checkout.
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      # The compile-fail tests hold this version's messages.
      - run: rustup default 1.95.0
      - run: cargo test --workspace --no-fail-fast
