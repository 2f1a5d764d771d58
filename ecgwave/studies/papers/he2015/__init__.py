"""He, Tan and Wang (2015): choosing the wavelet by a comprehensive entropy criterion."""
