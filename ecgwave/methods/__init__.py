"""Methods layer: arrays in, arrays out, no input or output."""
