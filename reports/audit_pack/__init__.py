"""One archive for an auditor: the register, each note in force, what is overdue, and verify's verdict."""
