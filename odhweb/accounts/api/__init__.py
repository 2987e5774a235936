"""What the REST interface takes from accounts: tokens and rate limits."""
