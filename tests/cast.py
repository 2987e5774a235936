"""What the standing cast of users signs in with."""

PASSWORD = "a password for tests"
