"""The pages of the guided path, one module a step."""
