"""The search for the lightest design."""
