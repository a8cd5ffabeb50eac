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
  offline propagate longarc-demo/orbit.json --orbits 2 --format tle
  offline propagate longarc-demo/orbit.json --orbits 2 --format omm
  offline residuals $files/world-map.txt --initial $files/orbit.json
  offline fit $files/world-map.txt --initial $files/rough-orbit.json
  offline explore $files/world-map.txt --initial $files/orbit.json --vary argp --offsets 0,0.01
  offline reentry longarc-demo/orbit.json --samples 24 --threads 2
  offline passes $files/orbit.json --station 0,0,0
  offline standard
  offline lifetime longarc-demo/orbit.json --years 1 --samples 8
  offline survey node_modules/longarc/fixtures/simulated/history.tle --years 1 --threads 2
  offline workbench
  grep -q "<title>longarc workbench" workbench.html

  # With no @types and no skipLibCheck: the declarations must stand alone.
  "$root/node_modules/.bin/tsc" --strict --module nodenext --target es2022 consumer.ts
  node --require ./no-network.cjs consumer.js
  node -e 'require("longarc/orbit.schema.json")'
}

# Puts the registry's build of a Node first on the PATH, for one command.
on_node() {
  local folder="$scratch/node-$1"
  [ -d "$folder" ] || npm install --prefix "$folder" --no-audit --no-fund --loglevel=error "node@$1" >/dev/null
  PATH="$folder/node_modules/node/bin:$PATH" "${@:2}"
}

# The copy in the current folder was built by this machine's Node, and must work on the others in "engines".
use_on_other_nodes() {
  local command=node_modules/.bin/longarc version status
  for version in 20.19.0 22.12.0 latest; do
    echo "On Node $(on_node $version node --version)"
    on_node $version $command demo >/dev/null
    on_node $version $command reentry longarc-demo/orbit.json --samples 24 --threads 2 >reentry.txt
    grep -m1 1968-07-04 reentry.txt
    gzip <node_modules/longarc/fixtures/explorer28/world-map.txt | on_node $version $command perigees - >/dev/null
    on_node $version node consumer.js
  done
  for version in 18 22.11.0; do
    status=0
    on_node $version $command --version 2>refusal.txt || status=$?
    test $status = 2
    grep "Install Node" refusal.txt
  done
}

cd "$root"
npm pack --loglevel=error --pack-destination "$scratch" >/dev/null
use "$(ls "$scratch"/longarc-*.tgz)"
use_on_other_nodes

# A repository of the files as they stand, committed or not.
git init --quiet "$scratch/repository"
repository() { git --git-dir="$scratch/repository/.git" --work-tree="$root" "$@"; }
repository add --all
repository -c user.name=longarc -c user.email= commit --quiet --message "Package check"
use "git+file://$scratch/repository"
echo "Both installations work."
