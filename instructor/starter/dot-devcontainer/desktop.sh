#!/usr/bin/env bash
# Runs each time that the container starts. It starts a desktop on $DISPLAY, and shows it at http://localhost:6080.
set -eo pipefail
folder=$HOME/.desktop
is_serving() { (: </dev/tcp/127.0.0.1/6080) 2>/dev/null; }

if ! is_serving; then
    # A container that was stopped leaves these behind.
    rm -rf "$folder" "/tmp/.X${DISPLAY#:}-lock" "/tmp/.X11-unix/X${DISPLAY#:}"
    mkdir -m 700 "$folder"
    cd "$folder"

    # The password keeps other web sites out of the desktop. The first page knows it, so you need not.
    password=$(head -c 6 /dev/urandom | base64 | tr +/ ab)
    tigervncpasswd -f <<<"$password" >password
    cp -rL /usr/share/novnc pages
    echo "<meta http-equiv=refresh content='0; vnc.html?autoconnect=1&resize=remote#password=$password'>" >pages/index.html

    start() { setsid --fork "$@" &>>log </dev/null; }
    start Xtigervnc "$DISPLAY" -geometry 1440x900 -depth 24 -localhost -rfbport 5950 -rfbauth password -SecurityTypes VncAuth
    for _ in $(seq 100); do [ -S "/tmp/.X11-unix/X${DISPLAY#:}" ] || sleep 0.1; done
    start openbox
    start websockify --web pages 127.0.0.1:6080 127.0.0.1:5950
    for _ in $(seq 100); do is_serving || sleep 0.1; done
    is_serving || { cat log; exit 1; }
fi
echo "Open http://localhost:6080, and then type: cargo run"
