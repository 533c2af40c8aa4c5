#!/usr/bin/env bash
# Draws the figures of Wiltz and Dimarogonas's paper from the examples.
# Usage: paper-figures.sh FOLDER [SYSTEM...]
set -euo pipefail

examples=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
foreguard=${FOREGUARD:-$examples/../foreguard}
folder=${1:?Usage: paper-figures.sh FOLDER [SYSTEM...]}
shift
if [ $# -eq 0 ]; then
  set -- single-integrator forward-integrator double-integrator bicycle-20 bicycle-45 unicycle
fi

mkdir -p "$folder"
for system in "$@"; do
  table=$folder/$system.npz
  "$foreguard" synthesize "$examples/$system.yaml" -o "$table"
  for kind in heatmap surface gap levels; do
    "$foreguard" plot "$table" --kind "$kind" -o "$folder/$system-$kind.png"
  done
  for scenario in "$examples/scenarios/$system"-*.yaml; do
    name=$(basename "$scenario" .yaml)
    "$foreguard" plot "$scenario" -o "$folder/$name.png"
    if [[ $name != *-fixed ]]; then
      "$foreguard" plot "$scenario" -o "$folder/$name.gif"
    fi
  done
done
