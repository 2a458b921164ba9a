name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  # The example to copy into your own repository: change the three values of env.
  claims:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    env:
      # Where manet's source is, and which commit of it.
      MANET_REPOSITORY: ${{ github.repository }}
      MANET_REF: ${{ github.sha }}
      # The folder with your project and its suites.
      PROJECT: examples/tutorial
    steps:
      - uses: actions/checkout@v4
        with:
          path: project
      - uses: actions/checkout@v4
        with:
          repository: ${{ env.MANET_REPOSITORY }}
          ref: ${{ env.MANET_REF }}
          path: manet
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: manet/global.json
      - name: Install manet and its libraries
        run: |
          dotnet pack manet/Verify.sln -o "$RUNNER_TEMP/packages"
          dotnet tool install --global manet --source "$RUNNER_TEMP/packages"
      - name: Build your protocol
        run: dotnet build "project/$PROJECT" -p:RestoreAdditionalProjectSources="$RUNNER_TEMP/packages"
      - name: Verify the claims
        run: manet verify "project/$PROJECT"/*.yaml --junit results/junit.xml --markdown results/summary.md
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

  # The README's two commands, on arm64 and on Windows.
  platforms:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-latest, windows-latest, ubuntu-24.04-arm]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - if: runner.os == 'macOS'
        run: brew install z3
      - run: dotnet run --project cli/src -c Release -- verify
      # Under CI=true a test whose tool is missing fails. Here it is skipped, as on a user's machine.
      - run: dotnet test Verify.sln --environment CI=false

  tests:
    # Debian has the tools that check our output as ordinary packages.
    runs-on: ubuntu-latest
    container:
      image: debian:12
      # The daemons' tests need user namespaces and /dev/net/tun, and a C compiler.
      options: --privileged
    timeout-minutes: 30
    steps:
      - run: apt-get update -qq && apt-get install -y -qq --no-install-recommends ca-certificates curl gcc git libc6-dev libicu72
      - uses: actions/checkout@v4
        with:
          # .ci/compat builds the released commit.
          fetch-depth: 0
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - run: .ci/run
