"""The bridge to EPICS: a client of the REST interface that serves each status over Channel Access."""
