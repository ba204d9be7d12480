"""Fields, parity-check matrices, coupling, cycle counts and encoding. Knows no other part of the package."""
