"""Reading a result: its events, its working and design questions."""
