name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

env:
  QSUBSTR_MACHINE: github-ubuntu

jobs:
  test:
    runs-on: ubuntu-latest
    strategy:
      matrix:
        python: ["3.11", "3.13"]
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
      - uses: actions/setup-python@v7
        with:
          python-version: ${{ matrix.python }}
      - run: make lint test check-wheel check-benchmarks

  regress:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      # HEAD is the merge commit. The event's base.sha can be older than its first parent.
      # A push may have several commits. On main, times are also compared with the last release.
      - run: make regress BASE="$BEFORE" SUMMARY="$GITHUB_STEP_SUMMARY"
        env:
          BEFORE: ${{ !github.event.pull_request && !github.event.created && !github.event.forced && github.event.before || 'HEAD^1' }}
          RELEASE: ${{ github.event_name == 'push' && 'last' || '' }}

  dashboard:
    if: github.event_name == 'push'
    runs-on: ubuntu-latest
    concurrency: dashboard # one writer of the history at a time
    permissions:
      contents: write
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.pages.outputs.page_url }}
    steps:
      - uses: actions/checkout@v7
        with:
          ref: main # or the re-run of an old push would publish an old page over the newest
          fetch-depth: 0
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - run: make history-pull
      - run: make dashboard CAP=20
      - if: ${{ !cancelled() }}
        run: make history-push
      # A benchmark that fails is shown on the dashboard, so that is published all the same.
      # A re-run keeps the artifacts of earlier attempts, and the deployment refuses two of one name.
      - id: upload
        if: ${{ !cancelled() && hashFiles('.asv/html/index.html') != '' }}
        uses: actions/upload-pages-artifact@v5
        with:
          name: github-pages-${{ github.run_attempt }}
          path: .asv/html
      - id: pages
        if: ${{ !cancelled() && steps.upload.outcome == 'success' }}
        uses: actions/deploy-pages@v5
        with:
          artifact_name: github-pages-${{ github.run_attempt }}
