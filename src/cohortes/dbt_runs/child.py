"""The program of dbt's process. It imports dbt at once, and then waits to be told what to run.

Its one line of input is JSON: a folder, and the commands to run there. It stops when its input is
closed, so that it never outlives the build that started it.
"""

import gc
import json
import os
import sys
from pathlib import Path
from threading import Thread


def main() -> int:
    # dbt makes millions of small objects, and collecting after every 700 takes a fifth of its time.
    gc.set_threshold(50_000, 20, 20)
    from dbt.cli.main import dbtRunner

    if not (line := sys.stdin.readline()):
        return 1
    Thread(target=_stop_when_input_closes, daemon=True).start()
    order = json.loads(line)
    os.chdir(order["folder"])
    for command in order["commands"]:
        outcome = dbtRunner().invoke(command)
        if not outcome.success:
            return 1
        if command[0] == "ls":
            Path("target", f"{command[2]}.json").write_text(json.dumps(outcome.result), "utf-8")
    gc.freeze()
    return 0


def _stop_when_input_closes() -> None:
    os.read(sys.stdin.fileno(), 1)
    os._exit(1)


if __name__ == "__main__":
    sys.exit(main())
