"""Machine elements of the bearings and couplings chapter, as array functions."""
