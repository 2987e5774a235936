"""The pages that show a result, explain it, and answer questions about it."""
