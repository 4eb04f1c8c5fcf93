# glapp wrote this file, and replaces it in each update. To keep your own version, delete this line.
name: check
on:
  push:
    branches: ['**'] # a tag's commit has been checked already
permissions:
  contents: read
concurrency:
  group: check-${{ github.ref }}
  cancel-in-progress: true
env:
  CARGO_TARGET_DIR: /tmp/target
jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v5
      - name: Install OpenGL and Rust
        id: install
        run: |
          sudo apt-get update -qq
          sudo apt-get install -y -qq --no-install-recommends libegl1 libegl-mesa0 libgl1 libgl1-mesa-dri
          rustup toolchain install stable --profile minimal --no-self-update
          echo "rustc=$(rustc --version | cut -d ' ' -f 2)" >>"$GITHUB_OUTPUT"
      - uses: actions/cache@v5
        with:
          path: |
            ~/.cargo/registry
            /tmp/target
          # A cache is never saved again under its key, and another compiler cannot use it.
          key: glapp-${{ steps.install.outputs.rustc }}-${{ hashFiles('**/Cargo.lock') }}
      - name: Check each task
        id: check
        # The cache is saved only by a job that gets to its end.
        continue-on-error: true
        run: |
          cd "$(dirname "$(git -c core.quotePath=false ls-files ':(glob)**/starter.json' | head -1)")"
          cargo glapp check --markdown >>"$GITHUB_STEP_SUMMARY"
      - name: Say how it went
        if: steps.check.outcome == 'failure'
        run: echo "::warning::Some tasks do not pass yet. The summary of this run has the hints."
