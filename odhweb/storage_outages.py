"""Telling a file storage that is out of reach from a fault of ours."""

import sys

HEADING = "The file storage does not answer"
EXPLANATION = "Nothing was changed or lost, and classes can still be read. Try again shortly."


def is_storage_outage(error: BaseException | None) -> bool:
    """For S3. A refusal, such as one of wrong keys, is no outage: waiting would not mend it."""
    # boto3 is optional, and only a site that uses it has loaded it.
    errors = sys.modules.get("botocore.exceptions")
    if errors is None or error is None:
        return False
    if isinstance(error, errors.ClientError):
        status = error.response.get("ResponseMetadata", {}).get("HTTPStatusCode", 0)
        return bool(status == 429 or status >= 500)
    # A download that is cut short is tried several times, and then wraps its last error.
    lost = (errors.ConnectionError, errors.HTTPClientError, errors.IncompleteReadError)
    return isinstance(getattr(error, "last_exception", error), lost)
