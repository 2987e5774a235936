"""kombu's broker in a folder, with each message appearing whole.

As it comes, a worker can read a file that is still being written, and stops on the broken message.
"""

import time
import uuid
from pathlib import Path
from typing import Any

from kombu.transport import filesystem
from kombu.utils.json import dumps


class Channel(filesystem.Channel):
    # Nothing is broadcast here, and the table of who listens is a file with the same fault.
    supports_fanout = False

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        Path(self.data_folder_in).mkdir(parents=True, exist_ok=True)

    def _put(self, queue: str, payload: Any, **kwargs: Any) -> None:  # type: ignore[override]
        unfinished = Path(self.data_folder_out) / f"{time.time_ns()}_{uuid.uuid4().hex}"
        try:
            unfinished.write_text(dumps(payload), encoding="utf-8")
            unfinished.rename(f"{unfinished}.{queue}.msg")
        finally:
            unfinished.unlink(missing_ok=True)


class Transport(filesystem.Transport):
    Channel = Channel
