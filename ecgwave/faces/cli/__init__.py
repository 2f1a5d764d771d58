"""The ``ecgwave`` command."""
