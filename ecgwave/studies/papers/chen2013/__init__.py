"""Chen et al. (2013): signal quality from wavelet entropy."""
