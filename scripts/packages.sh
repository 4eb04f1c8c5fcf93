# Sourced by the other scripts: moves to the project's folder, and defines `need`.

cd "$(dirname "${BASH_SOURCE[0]}")/.."

# OpenGL with and without a display, what a window loads when it opens, and Rust's linker.
RUN_PACKAGES=(
    libegl1 libegl-mesa0 libgl1 libglx-mesa0 libgl1-mesa-dri
    libx11-xcb1 libxcursor1 libxi6 libxkbcommon0 libxkbcommon-x11-0 libwayland-client0 libwayland-egl1
    gcc libc6-dev
)

# Installs whichever of these packages are missing. Does nothing on a system without apt.
need() {
    command -v apt-get >/dev/null || return 0
    local package missing=() as_root=()
    for package in "$@"; do
        [ "$(dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | sort -u | grep -cx installed)" = 1 ] ||
            missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    echo "Installing ${missing[*]}" >&2
    [ "$(id -u)" = 0 ] || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq >&2
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

command -v cargo >/dev/null || PATH="$HOME/.cargo/bin:$PATH"
command -v cargo >/dev/null || {
    echo "error: cargo is missing. Install Rust from https://rustup.rs, then run this again." >&2
    exit 1
}
