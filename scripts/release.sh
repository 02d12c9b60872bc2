#!/usr/bin/env bash
# Builds archives of static binaries in dist/.
# Usage: scripts/release.sh VERSION [OS/ARCH...]
set -euo pipefail
cd "$(dirname "$0")/.."

version=${1:?usage: scripts/release.sh VERSION [OS/ARCH...]}
shift
[[ $version =~ ^[0-9A-Za-z.+-]+$ ]] || { echo "a version is made of letters, digits and . + -" >&2; exit 2; }
[ $# -gt 0 ] || set -- linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64

mkdir -p dist
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT

for target in "$@"; do
  os=${target%/*} arch=${target#*/}
  name=psim-$version-$os-$arch
  mkdir "$stage/$name"
  CGO_ENABLED=0 GOOS=$os GOARCH=$arch go build -trimpath -ldflags "-s -w -X psim/cli.release=$version" -o "$stage/$name/" ./cmd/psim
  cp -R README.md docs editors "$stage/$name"
  if [ "$os" = windows ]; then
    # git writes zip files wherever it runs, so no other tool is needed.
    git init -q "$stage/$name"
    git -C "$stage/$name" add -A
    git -C "$stage/$name" archive --prefix="$name/" -o "$PWD/dist/$name.zip" "$(git -C "$stage/$name" write-tree)"
  else
    tar -C "$stage" -czf "dist/$name.tar.gz" "$name"
  fi
done

cd dist
if command -v sha256sum >/dev/null; then sha256sum "psim-$version"-*; else shasum -a 256 "psim-$version"-*; fi | tee "SHA256SUMS-$version"
