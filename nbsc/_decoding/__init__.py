"""The vectorised decoders, and the plain reference beside them."""
