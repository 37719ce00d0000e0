"""Run a peer as a child process."""

import os
import resource
import subprocess
from collections.abc import Sequence
from pathlib import Path

_ONE_THREAD = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")


def _children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def execute(command: Sequence[str], folder: Path, output: str) -> tuple[str, float]:
    """Run `command` in `folder`; return the text of the file `output` and the CPU seconds used."""
    path = folder / output
    path.unlink(missing_ok=True)
    before = _children_seconds()
    done = subprocess.run(
        command,
        cwd=folder,
        env=os.environ | _ONE_THREAD,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        errors="replace",
        check=False,
    )
    seconds = _children_seconds() - before
    if done.returncode != 0 or not path.exists():
        raise RuntimeError(
            f"{command[0]} failed with status {done.returncode}:\n{done.stdout[-2000:]}"
        )
    return path.read_text(errors="replace"), seconds
