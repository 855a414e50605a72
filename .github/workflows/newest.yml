name: Newest dependencies

on:
  schedule:
    - cron: "17 4 * * 1"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  versions:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        package: [qiskit, qiskit-aer, cirq-core, qsimcirq, numpy, numba]
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      # The history says which version was measured last.
      - run: make history-pull
      - run: make versions PACKAGE=${{ matrix.package }} SUMMARY="$GITHUB_STEP_SUMMARY"
