"""Error patterns that the channel ranks: the wrong words on which a decoder is likeliest to get stuck."""
