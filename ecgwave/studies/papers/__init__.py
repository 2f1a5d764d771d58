"""One subpackage per paper: its protocol, published tables and claims."""
