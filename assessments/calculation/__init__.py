"""The ODH method in plain Python: frozen inputs in, result out."""
