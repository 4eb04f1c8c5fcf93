#!/usr/bin/env bash
# Runs once, as root, when the container is built. It adds to a Debian that has Rust.
set -eo pipefail

building=(ca-certificates gcc git libc6-dev)
# Mesa draws OpenGL with the processor, so no graphics card is needed.
opengl=(libegl1 libegl-mesa0 libgl1 libglx-mesa0 libgl1-mesa-dri)
window=(libx11-xcb1 libxcursor1 libxi6 libxkbcommon-x11-0)
desktop=(novnc openbox tigervnc-standalone-server tigervnc-tools)

apt-get update -qq
DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
    "${building[@]}" "${opengl[@]}" "${window[@]}" "${desktop[@]}"
useradd --create-home --shell /bin/bash student
