"""The guided path: from a room and what stands in it to a submission, in everyday words."""
