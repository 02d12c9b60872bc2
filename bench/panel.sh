#!/usr/bin/env bash
# Runs solvers in turn on the panel, so that they share the machine's noise, and prints their gaps.
# Usage: bench/panel.sh SEEDS COMMAND...
# Each COMMAND is run with $FILE (an instance in the standard layout) and $SEED set, and prints a makespan.
# The instances are found as psim finds them. $PANEL replaces the list.
set -euo pipefail

seeds=${1:?usage: bench/panel.sh SEEDS COMMAND...}
shift
panel=${PANEL:-la29 la40 abz7 swv06 swv11 yn4 ta21 ta41 dmu06 dmu41 dmu46 dmu71}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

for name in $panel; do
  export FILE=$scratch/$name.txt
  psim convert "$name" >"$FILE"
  best=$(psim info "$name" --json | grep -o '"best_known": *[0-9]*' | tr -dc 0-9)
  for SEED in $(seq "$seeds"); do
    export SEED
    row="$name $SEED $best"
    for command in "$@"; do
      row+=" $(bash -c "$command")"
    done
    echo "$row" | tee -a "$scratch/rows"
  done
done

awk '{ for (i = 4; i <= NF; i++) gap[i] += 100 * ($i - $3) / $3; columns = NF }
  END { printf "mean gap:"; for (i = 4; i <= columns; i++) printf " %.3f%%", gap[i] / NR; print "" }' "$scratch/rows"
