"""What people do with crankpress."""
