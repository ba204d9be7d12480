"""The page that sets the paper's claims beside the results of the experiment `paper`."""
