"""The command line. It parses arguments and prints, nothing more."""

import gc
import os
import sys


def main() -> None:
    # We do no linear algebra, and OpenBLAS would start a thread for each core on import.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from cnftools.cli.exits import exit_status, install_handlers

    install_handlers()
    with exit_status():
        gc.disable()  # imports make no garbage, and collecting meanwhile costs a tenth of a start
        from cnftools.cli.app import build_app

        app = build_app(sys.argv[1:2])
        gc.freeze()
        gc.enable()
        app(prog_name="cnftools")
