#!/usr/bin/env bash
# Checks the core on other machines, from x86-64 Debian: ARM must give this machine's results bit
# for bit, and the compilers of Windows and macOS must accept the code.
#   bash tools/portability.sh [arm] [mingw] [clang]
# apt-get install g++-aarch64-linux-gnu qemu-user g++-mingw-w64-x86-64-posix clang libc++-dev
set -euo pipefail
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
jobs=${JOBS:-$(nproc)}

mapfile -t sources < <(find src/core tools/portability -name '*.cpp' | sort)
includes=(-Isrc)
while read -r folder; do includes+=(-isystem "$folder"); done < <(Rscript -e '
  writeLines(file.path(find.package(c("RcppEigen", "RSpectra")), "include"))')

# The flags that the package itself would get from this compiler.
flags_for() {
  mkdir -p "$work/configured/src"
  cp src/Makevars.in "$work/configured/src"
  printf 'CXX17 = %s\n' "$1" >"$work/Makevars"
  (root=$PWD && cd "$work/configured" && R_MAKEVARS_USER="$work/Makevars" sh "$root/configure" >&2)
  echo "-std=gnu++17 -O2 -DNDEBUG"
  sed -n 's/^PKG_C\(PP\|XX\)FLAGS = //p' "$work/configured/src/Makevars"
}

# Takes a folder, a compiler, and any further flags.
compile() {
  local flags
  flags=$(flags_for "$2")
  mkdir "$work/$1"
  for source in "${sources[@]}"; do
    printf '%s\n' "$source" -o "$work/$1/${source//\//_}.o"
  done | xargs -d '\n' -P "$jobs" -n 3 $2 $flags "${includes[@]}" "${@:3}" -c
}

arm() {
  compile here g++
  g++ -pthread "$work"/here/*.o -o "$work/here/driver"
  "$work/here/driver" | tee "$work/here.txt"
  compile arm aarch64-linux-gnu-g++
  # Any that is left would change some fit, if not the driver's.
  if aarch64-linux-gnu-objdump -d "$work"/arm/*.o | grep -E '\s(fn?m(add|sub)|fml[as])\s'; then
    echo "The ARM code has fused multiply-adds." >&2
    exit 1
  fi
  aarch64-linux-gnu-g++ -pthread "$work"/arm/*.o -o "$work/arm/driver"
  qemu-aarch64 -L /usr/aarch64-linux-gnu "$work/arm/driver" >"$work/arm.txt"
  diff "$work/here.txt" "$work/arm.txt"
}

mingw() { compile mingw x86_64-w64-mingw32-g++-posix -fsyntax-only; }

clang() { compile clang "clang++ -stdlib=libc++" -fsyntax-only; }

if [ $# -eq 0 ]; then set -- arm mingw clang; fi
for part in "$@"; do
  case $part in
    arm | mingw | clang) "$part" ;;
    *) echo "Unknown part: $part" >&2; exit 2 ;;
  esac
  echo "The check for $part passed."
done
