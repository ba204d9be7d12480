"""Monte Carlo, the store of counts, error profiles and floor estimates."""
