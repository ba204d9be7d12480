"""Flash, discrete and AWGN channels."""
