name: CI

on: [push, pull_request]

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
      - run: rustup toolchain install 1.95 --component clippy,rustfmt && rustup default 1.95
      - run: .ci/run

  # These runners have no graphics card. macOS has Apple's software renderer, and Windows gets Mesa's.
  other-systems:
    strategy:
      fail-fast: false
      matrix:
        system: [macos-latest, windows-latest]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 90
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v5
      - run: rustup toolchain install 1.95 && rustup default 1.95
      - run: cargo build --locked --no-default-features # as a starter has it
      - run: cargo build --locked
      - name: Put Mesa beside the program
        if: runner.os == 'Windows'
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          gh release download 23.3.5 --repo pal1000/mesa-dist-win --pattern '*-release-msvc.7z' --output mesa.7z
          7z e mesa.7z -otarget/debug x64/opengl32.dll x64/libgallium_wgl.dll x64/libglapi.dll
          echo GALLIUM_DRIVER=llvmpipe >>"$GITHUB_ENV"
      - run: scripts/test-system target/debug/glapp
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: pictures-${{ matrix.system }}
          path: target/system-pictures
