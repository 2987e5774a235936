"""Telling a file storage that is out of reach, or set up wrongly, from a fault of ours."""

import sys

EXPLANATION = "Nothing was changed or lost, and classes can still be read. Try again shortly."
_SETTINGS = "Whoever runs the server must check its settings for storage"


def storage_fault(error: BaseException | None) -> str:
    """For S3: what is wrong with it, as a sentence with no full stop. Empty for any other error."""
    # boto3 is optional, and only a site that uses it has loaded it.
    errors = sys.modules.get("botocore.exceptions")
    # A download that is cut short is tried several times, and then wraps its last error.
    error = getattr(error, "last_exception", error)
    if errors is None or not isinstance(error, errors.BotoCoreError | errors.ClientError):
        return ""
    answer = getattr(error, "response", None) or {}
    status = answer.get("ResponseMetadata", {}).get("HTTPStatusCode", 0)
    lost = (errors.ConnectionError, errors.HTTPClientError, errors.IncompleteReadError)
    if status == 429 or status >= 500 or isinstance(error, lost):
        return "The file storage does not answer"
    if answer.get("Error", {}).get("Code") == "NoSuchBucket":
        return f"The file storage has no such bucket. {_SETTINGS}"
    if status in (401, 403):
        return f"The file storage refuses this site's key. {_SETTINGS}, and that the key may read and write"
    return f"The file storage cannot be used. {_SETTINGS}"
