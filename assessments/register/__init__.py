"""The register of areas over the years: approvals on paper, renaming, and who looks after each."""
