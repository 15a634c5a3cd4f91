"""The compiling process, which `loading` starts: `python -m cvdash.compiled PARENT NICENESS FOLDER PART...`."""

import os
import sys
import threading
import time

from cvdash.compiled import code_cache


def _end_with(parent: int) -> None:
    if sys.platform == "win32":
        # The parent holds the other end of this pipe.
        os.read(0, 1)
    else:
        while os.getppid() == parent:
            time.sleep(0.05)
    os._exit(1)


def main(parent: str, niceness: str, folder: str, *parts: str) -> None:
    threading.Thread(target=_end_with, args=(int(parent),), daemon=True).start()
    if sys.platform != "win32":
        os.nice(int(niceness))
    if code_cache.folder().name != folder or code_cache.source_digest() != code_cache.SOURCE:
        sys.exit("cvdash's files have changed since this program started")
    for part in parts:
        if not code_cache.is_whole(part):
            code_cache.begin(part)
            # Only now, since importing it already compiles a few functions.
            from cvdash.compiled.warm_up import warm_up

            warm_up(part)
            code_cache.seal(part)


if __name__ == "__main__":
    main(*sys.argv[1:])
