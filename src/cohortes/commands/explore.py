"""cohortes explore."""

import socket
from argparse import Namespace
from pathlib import Path
from tempfile import TemporaryDirectory

from cohortes.commands.terminal import Stages
from cohortes.diagnostics.faults import Fault, InputError
from cohortes.exploring.answers import Answers
from cohortes.exploring.server import LOOPBACK, serve
from cohortes.preview.session import Session
from cohortes.sample.writing import write_sample


def run(arguments: Namespace) -> None:
    try:
        listener = socket.create_server((LOOPBACK, arguments.port))
    except (OSError, OverflowError) as error:
        cause = f"{arguments.port} cannot be used ({error})"
        raise InputError(Fault("--port", cause, "Choose another, or leave it out")) from error
    with listener:
        with TemporaryDirectory() as scratch, Stages() as stages:
            stages.begin("Completing the past")
            session = Session(arguments.dataset or write_sample(Path(scratch)))
        with session:
            address = f"http://{LOOPBACK}:{listener.getsockname()[1]}/"
            print(f"Open {address} in a browser. Ctrl-C ends it.", flush=True)
            serve(Answers(session), listener)
