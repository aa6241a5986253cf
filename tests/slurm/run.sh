#!/usr/bin/env bash
# A sweep on a real one-node Slurm cluster with a tracking server, all on loopback and in a scratch folder.
# Needs root, and Debian's slurmctld, slurmd, slurm-client and munge. It touches no other cluster.
set -euo pipefail

here=$(cd "$(dirname "$0")" && pwd)
export PATH="$here/../../.venv/bin:$PATH:/usr/sbin"
for program in munged mungekey slurmctld slurmd sbatch; do
    command -v $program >/dev/null ||
        { echo "No $program: apt-get install slurmctld slurmd slurm-client munge" >&2; exit 2; }
done
[ "$(id -u)" = 0 ] || { echo "slurmd needs root." >&2; exit 2; }

scratch=$(mktemp -d)
chmod 755 "$scratch"  # munged refuses a socket that not everyone can reach
export SLURM_CONF=$scratch/slurm.conf
daemons=()

start() {  # NAME COMMAND...: in a process group of its own, so that its children stop with it
    set -m
    "${@:2}" </dev/null >"$scratch/$1.log" 2>&1 &
    set +m
    daemons=($! "${daemons[@]}")
}

await() {  # WHAT COMMAND...
    for _ in $(seq 360); do
        "${@:2}" >/dev/null 2>&1 && return
        sleep 0.5
    done
    echo "Gave up waiting for $1." >&2
    return 1
}

node_is_idle() { [ "$(sinfo --noheader --format=%T)" = idle ]; }
queue_is_empty() { [ -z "$(squeue --noheader)" ]; }

stop() {
    status=$?
    set +e
    if [ -n "${cluster_is_up:-}" ]; then
        scancel --partition=check
        await "the jobs to end" queue_is_empty
    fi
    for daemon in "${daemons[@]}"; do
        kill -- "-$daemon" 2>/dev/null
        wait "$daemon"
    done
    [ $status = 0 ] || tail -n 15 "$scratch"/*.log >&2
    rm -rf "$scratch"
    exit $status
}
trap stop EXIT
trap 'exit 130' INT TERM

read -r controller_port node_port server_port < <(python -c '
import socket
free = [socket.create_server(("127.0.0.1", 0)) for _ in range(3)]
print(*(each.getsockname()[1] for each in free))')

mkdir "$scratch"/{state,spool,server,work}
cat >"$SLURM_CONF" <<EOF
ClusterName=flowshop
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=$controller_port
SlurmdPort=$node_port
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$scratch/munge.socket
SlurmUser=root
StateSaveLocation=$scratch/state
SlurmdSpoolDir=$scratch/spool
SlurmctldPidFile=$scratch/slurmctld.pid
SlurmdPidFile=$scratch/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SlurmdParameters=config_overrides
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0
PropagatePrioProcess=1
ReturnToService=2
NodeName=node NodeAddr=127.0.0.1 NodeHostname=localhost CPUs=2 RealMemory=4000
PartitionName=check Nodes=node Default=YES State=UP
EOF

# Slurm's daemons listen on the address of the host's name, so they get a host name of their own.
as_localhost=(unshare --uts sh -c 'hostname localhost && exec "$@"' -)

mungekey --create --keyfile="$scratch/munge.key"
start munged munged --foreground --key-file="$scratch/munge.key" --socket="$scratch/munge.socket" \
    --pid-file="$scratch/munged.pid" --seed-file="$scratch/munged.seed"
await munged test -S "$scratch/munge.socket"
start slurmctld "${as_localhost[@]}" slurmctld -D
start slurmd "${as_localhost[@]}" slurmd -D -N node
cd "$scratch/server"
export MLFLOW_DISABLE_TELEMETRY=true MLFLOW_MODEL_CATALOG_URI= NO_PROXY=127.0.0.1
start mlflow env MLFLOW_SERVER_ENABLE_JOB_EXECUTION=false \
    mlflow server --host 127.0.0.1 --port "$server_port" --workers 1
await "the node" node_is_idle
cluster_is_up=yes
server=http://127.0.0.1:$server_port
await "the tracking server" python -c "import urllib.request as web; web.urlopen('$server/health')"

cd "$scratch/work"
python "$here/check.py" "$server"
