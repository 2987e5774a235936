"""The equipment catalogue: from what stands in a room to its sources and rows. See docs/equipment.md."""
