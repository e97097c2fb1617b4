#!/usr/bin/env bash
# Redraws the pictures in docs/images from the programs in examples.
# Uses the leonavm that $LEONAVM names, or else builds one.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

if [ -z "${LEONAVM:-}" ]; then
    cargo build --release --manifest-path "$root/Cargo.toml" --bin leonavm
    LEONAVM=${CARGO_TARGET_DIR:-$root/target}/release/leonavm
fi

# draw EXAMPLE PIXELS [FLAG...]
draw() {
    local example=$1 pixels=$2
    shift 2
    local image=docs/images/${example%.*}.png
    "$LEONAVM" "$root/examples/$example" --size "${pixels}x${pixels}" --png "$root/$image" "$@"
    echo "$image"
}

mkdir -p "$root/docs/images"
draw rosette.leona 480

# Lines with no width of their own are 2 pixels wide, which would clog pictures this small.
draw snowflake.leona 360 --line-width 1
draw blossom.turtle 360
draw whirl.p505 360 --line-width 1
draw vortex.hogo 360
draw ridges.tkom 360 --line-width 1.5
draw pythagoras.logo 360
