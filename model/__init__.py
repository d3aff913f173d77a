"""The mechanics of a crank press: pure NumPy functions over batches of designs."""
