"""The designs of one layout as a tree: each level chooses one more part, and bounds the mass of the rest."""
