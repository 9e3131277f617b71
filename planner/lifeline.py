"""Keeping a helper program from outliving the process that started it."""

from __future__ import annotations

import os
import threading


def exit_with_parent(code: int) -> None:
    """Standard input must be a pipe from the parent, which the system closes however that ends."""

    def watch() -> None:
        while os.read(0, 1):
            pass
        os._exit(code)

    threading.Thread(target=watch, name="lifeline", daemon=True).start()
