"""The register of oxygen monitors, their calibrations, and their import."""
