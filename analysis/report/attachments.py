"""Content that a page carries compressed, and that its script unpacks on demand: downloads, hands and pairs' views."""

import json
import zlib
from base64 import b64encode


class Attachments:
    """Gathers JSON values while a page is rendered. `attachments.js` reads them back by number."""

    def __init__(self) -> None:
        self._values: list[object] = []

    def add(self, value: object) -> int:
        """Keep `value`, and return its number."""
        self._values.append(value)
        return len(self._values) - 1

    def packed(self) -> str:
        """All the values. They are compressed together, since charts of one kind share most of their text."""
        return pack(self._values)


def pack(value: object) -> str:
    """`value` as JSON, deflated and in Base64. The result has no character that HTML treats specially."""
    return b64encode(zlib.compress(json.dumps(value, separators=(",", ":"), allow_nan=False).encode())).decode()
