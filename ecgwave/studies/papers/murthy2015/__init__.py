"""Murthy and Meenakshi (2015): the best of 13 wavelets and 4 threshold rules."""
