#!/usr/bin/env bash
# Installs longarc outside the checkout, from `npm pack` and from a git URL, and uses each copy offline.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

use() {
  echo "Installing $1"
  cd "$(mktemp -d "$scratch/user-XXXX")"
  echo '{ "private": true, "type": "module" }' >package.json
  npm install --no-audit --no-fund --loglevel=error "$1"
  cp "$root"/test/package/{consumer.ts,no-network.cjs} .

  npx --offline longarc demo >demo.txt
  grep "The report is" demo.txt
  npx --offline longarc reentry longarc-demo/orbit.json --samples 24 --threads 2 --out reentry >reentry.txt
  grep -m1 1968-07-04 reentry.txt
  test -s reentry/reentry-map.svg

  local files=node_modules/longarc/fixtures/explorer28
  offline() { node --require ./no-network.cjs node_modules/.bin/longarc "$@" >/dev/null; }
  offline demo
  offline perigees $files/world-map.txt
  offline propagate $files/orbit.json --orbits 3 --format oem
  offline residuals $files/world-map.txt --initial $files/orbit.json
  offline fit $files/world-map.txt --initial $files/rough-orbit.json
  offline explore $files/world-map.txt --initial $files/orbit.json --vary argp --offsets 0,0.01
  offline reentry longarc-demo/orbit.json --samples 24 --threads 2
  offline passes $files/orbit.json --station 0,0,0
  offline standard

  # With no @types and no skipLibCheck: the declarations must stand alone.
  "$root/node_modules/.bin/tsc" --strict --module nodenext --target es2022 consumer.ts
  node --require ./no-network.cjs consumer.js
  node -e 'require("longarc/orbit.schema.json")'
}

cd "$root"
npm pack --loglevel=error --pack-destination "$scratch" >/dev/null
use "$(ls "$scratch"/longarc-*.tgz)"

# A repository of the files as they stand, committed or not.
git init --quiet "$scratch/repository"
repository() { git --git-dir="$scratch/repository/.git" --work-tree="$root" "$@"; }
repository add --all
repository -c user.name=longarc -c user.email= commit --quiet --message "Package check"
use "git+file://$scratch/repository"
echo "Both installations work."
