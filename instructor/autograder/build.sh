#!/usr/bin/env bash
# Installs OpenGL and Rust where they are missing, and builds the grader as FOLDER/glapp.
# Usage: build.sh FOLDER. It needs Debian or Ubuntu, and the network.
set -eo pipefail
project=$(cd "$(dirname "$0")/project" && pwd)
mkdir -p "$1"
folder=$(cd "$1" && pwd)

packages=(ca-certificates curl gcc libc6-dev libegl1 libegl-mesa0 libgl1 libgl1-mesa-dri)
if ! dpkg -s "${packages[@]}" &>/dev/null; then
    [ "$(id -u)" = 0 ] || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${packages[@]}"
fi

wanted=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' "$project/Cargo.toml")
found=$(rustc --version 2>/dev/null | cut -d ' ' -f 2) || true
if ! printf '%s\n' "$wanted" "$found" | sort --version-sort --check=quiet; then
    export RUSTUP_HOME=$folder/rustup CARGO_HOME=$folder/cargo PATH=$folder/cargo/bin:$PATH
    curl --proto '=https' --fail --silent --show-error https://sh.rustup.rs |
        sh -s -- -y --no-modify-path --profile minimal --default-toolchain "$wanted"
fi

# Students' Rust is compiled by another user, who may not be let into this one's home.
toolchain=$(rustc --print sysroot)
rm -rf "$folder/rust"
mkdir -p "$folder/rust/bin" "$folder/rust/lib"
cp "$toolchain/bin/rustc" "$folder/rust/bin"
cp -RL "$toolchain"/lib/{rustlib,librustc_driver*,libLLVM*} "$folder/rust/lib"

build=$(mktemp -d)
trap 'rm -rf "$build"' EXIT
cargo build -p glapp-grader --manifest-path "$project/Cargo.toml" --target-dir "$build"
cp "$build/debug/glapp-grader" "$folder/glapp"
XDG_CACHE_HOME=$folder/cache RUSTC=$folder/rust/bin/rustc "$folder/glapp" prepare
chmod -R a+rX "$folder"
