"""The command line. It parses arguments and prints, nothing more."""

import gc
import os
import sys


def main() -> None:
    # We do no linear algebra, and OpenBLAS would start a thread for each core on import.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from cnftools.cli.exits import exit_status, install_handlers

    install_handlers()
    try:
        with exit_status():
            gc.disable()  # imports make no garbage, so collecting meanwhile only slows the start
            from cnftools.cli.app import build_app

            app = build_app(sys.argv[1:2])
            gc.freeze()
            gc.enable()
            app(prog_name="cnftools")
    except SystemExit as end:
        # All is flushed and closed. Tearing the interpreter down would add a tenth to a small run.
        os._exit(int(end.code or 0))
