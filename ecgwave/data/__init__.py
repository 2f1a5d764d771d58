"""Data layer: recordings, file readers and writers, the PhysioNet catalogue and cache."""
