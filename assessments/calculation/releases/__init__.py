"""What a source holds and how fast it escapes: gases, inventories and leaks."""
