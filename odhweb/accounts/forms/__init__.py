"""The forms of the account pages. They read what was typed; the services decide."""
