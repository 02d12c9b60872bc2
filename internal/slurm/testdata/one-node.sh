#!/usr/bin/env bash
# Runs a one-node Slurm on the loopback interface, for tests.
#
#   one-node.sh FOLDER CONTROLLER_PORT NODE_PORT
#
# It keeps every file in FOLDER, and prints "ready" once commands that have
# SLURM_CONF=FOLDER/slurm.conf can submit jobs. When its standard input closes, which
# also happens if the test is killed, it cancels all jobs and stops its daemons.
set -euo pipefail
folder=$1
host=$(hostname -s)
export SLURM_CONF=$folder/slurm.conf PATH=$PATH:/usr/sbin

mkdir -p "$folder/state" "$folder/spool"
cat >"$SLURM_CONF" <<CONF
ClusterName=test
SlurmctldHost=$host(127.0.0.1)
SlurmctldPort=$2
SlurmdPort=$3
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=$folder/munge.sock
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/slurmd.pid
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_min_interval=0,sched_interval=1
MaxArraySize=4
KillWait=2
NodeName=n1 NodeHostname=$host NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=ALL Default=YES
PartitionName=other Nodes=ALL
CONF

# await repeats a command until it succeeds, for about half a minute.
await() {
  local deadline=$((SECONDS + 30))
  until "$@" 2>/dev/null; do
    ((SECONDS < deadline)) || return 1
    sleep 0.1
  done
}
node_is_idle() { [ "$(sinfo --noheader --partition=all --format=%t)" = idle ]; }
queue_is_empty() { [ -z "$(squeue --noheader)" ]; }

daemons=() # the newest first
start() {
  "$@" >"$folder/$1.log" 2>&1 </dev/null &
  daemons=("$!" "${daemons[@]}")
}

ready=false
stop() {
  set +e
  if $ready; then
    scancel --user=root
    await queue_is_empty
  else
    tail -n 20 "$folder"/*.log >&2
  fi
  for pid in "${daemons[@]}"; do
    kill "$pid" 2>/dev/null
    wait "$pid"
  done
}
trap stop EXIT
trap 'exit 1' INT TERM HUP PIPE

(umask 077 && head -c 128 /dev/urandom >"$folder/munge.key")
start munged --foreground --force --key-file="$folder/munge.key" --socket="$folder/munge.sock" \
  --pid-file="$folder/munged.pid" --seed-file="$folder/munged.seed"
await test -S "$folder/munge.sock"
start slurmctld -D
start slurmd -D -N n1
await node_is_idle
ready=true
echo ready
cat >/dev/null
