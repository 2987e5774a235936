"""Reading a result: its events, its working, design questions and screening."""
