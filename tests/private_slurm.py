"""Run a command beside a one-node Slurm of its own: `unshare --net --mount python private_slurm.py DIR COMMAND...`.

The new namespaces have only loopback and their own /etc/slurm, so no real cluster can be reached.
"""

import os
import socket
import subprocess
import sys
import time
from contextlib import ExitStack
from pathlib import Path


def settings(folder):
    node = socket.gethostname().partition(".")[0]
    plugins = {
        "AuthType": "auth/munge",
        "ProctrackType": "proctrack/linuxproc",
        "TaskPlugin": "task/none",
        "SelectType": "select/cons_tres",
    }
    places = {
        "StateSaveLocation": "state",
        "SlurmdSpoolDir": "spool",
        "SlurmctldPidFile": "controller.pid",
        "SlurmdPidFile": "node.pid",
    }
    return {
        **plugins,
        **{name: folder / place for name, place in places.items()},
        "ClusterName": "nbsc",
        "SlurmctldHost": f"{node}(127.0.0.1)",
        "AuthInfo": f"socket={folder / 'munge'}",
        "SelectTypeParameters": "CR_CPU",
        "SlurmdParameters": "config_overrides",
        "SchedulerParameters": "batch_sched_delay=0",
        "NodeName": f"{node} NodeAddr=127.0.0.1 CPUs=4 RealMemory=16000",
        "PartitionName": "only Nodes=ALL Default=YES",
    }


def wait_for(ready, what):
    for _ in range(200):
        if ready():
            return
        time.sleep(0.2)
    sys.exit(f"{what} did not start")


def main(folder, *command):
    folder = Path(folder)
    (folder / "slurm.conf").write_text("".join(f"{name}={value}\n" for name, value in settings(folder).items()))
    key = folder / "key"
    key.write_bytes(os.urandom(128))
    key.chmod(0o600)
    # The resolver skips IPv4 on a host that has no address but 127.0.0.1.
    for step in ("ip link set lo up", "ip address add 127.0.0.9/8 dev lo", f"mount --bind {folder} /etc/slurm"):
        subprocess.run(step.split(), check=True)
    with ExitStack() as daemons:

        def start(*arguments):
            log = daemons.enter_context((folder / f"{arguments[0]}.log").open("w"))
            daemons.callback(daemons.enter_context(subprocess.Popen(arguments, stdout=log, stderr=log)).terminate)

        files = {"key-file": "key", "socket": "munge", "pid-file": "munge.pid", "seed-file": "munge.seed"}
        start("munged", "--foreground", *(f"--{option}={folder / name}" for option, name in files.items()))
        wait_for((folder / "munge").exists, "munge")
        start("slurmctld", "-D")
        start("slurmd", "-D")
        wait_for(lambda: b"idle" in subprocess.run(["sinfo"], capture_output=True).stdout, "Slurm")
        return subprocess.run(command).returncode


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
