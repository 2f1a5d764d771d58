"""Georgieva-Tsaneva and Tcheshmedjiev (2013): a level-dependent threshold."""
