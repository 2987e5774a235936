"""The one way in which a record is turned into bytes and hashed."""

import hashlib
import json


def canonical_json(value: object) -> str:
    return json.dumps(value, sort_keys=True, separators=(",", ":"), ensure_ascii=False, allow_nan=False)


def sha256_of_text(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()
