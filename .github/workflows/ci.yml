name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  # The example to copy: a protocol's claims as a regression test.
  claims:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - name: Install manet
        run: |
          dotnet pack cli/src -o artifacts/packages
          dotnet tool install --global manet --source artifacts/packages
      - name: Verify the claims
        run: manet verify examples/adara.yaml --junit results/junit.xml --markdown results/summary.md
      - name: Show the summary
        if: always() && hashFiles('results/summary.md') != ''
        run: cat results/summary.md >> "$GITHUB_STEP_SUMMARY"
      - name: Keep the results, and the trace of each unexpected violation
        if: always()
        uses: actions/upload-artifact@v4
        with:
          name: claims
          path: |
            results
            manet-traces

  tests:
    # Debian has the tools that check our output as ordinary packages.
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 30
    steps:
      - run: apt-get update -qq && apt-get install -y -qq --no-install-recommends ca-certificates curl git libicu72
      - uses: actions/checkout@v4
        with:
          # .ci/compat builds the released commit.
          fetch-depth: 0
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - run: .ci/run
