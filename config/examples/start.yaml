# An nbsc experiment. Run it with: nbsc run THIS_FILE
# After a change, the same command redoes only what the change affects.
format: 2
title: What each stage of the design gains
seed: 0 # the default of every seed below

# What designed codes share. A list sweeps a key, as in `length: [10, 20]`.
defaults:
  gamma: 3 # column weight
  kappa: 13 # row weight; or give data_bits and min_rate in place of kappa and p
  p: 13 # circulant size
  memory: 1
  length: 6 # coupling length
  q: 4
  effort: 0.05 # of the searches; 1 takes about 20 seconds a code

codes:
  baseline: {method: cv, label: "Cutting vector"} # uncoupled, cv, mo, best-ab, oo, oo-cpo, joint or block
  partitioned: {method: oo, label: "Optimal overlap"}
  optimised: {method: oo-cpo, label: "... and optimised powers"}
  cleaned: {from: optimised, removal: true, label: "... and GASTs removed"}
  # mine: {file: my-code.alist, values: integer}

# `channels:` and `decoders:` take several by name, and every code runs with each.
channel: {kind: nlm, reads: 3} # or awgn, bsc, bec, gaussian, levels or matrix
decoder: {algorithm: sum-product, schedule: layered, max_iterations: 50}

# Monte Carlo. A point stops at whichever limit comes first.
simulation:
  rber: [3e-2, 2e-2] # or wear: [...]; for awgn, ebn0: [...]
  max_frames: 2e5
  max_errors: 50

# Estimates, below the reach of Monte Carlo. Raise the effort for narrower intervals.
estimate: {rber: [5e-3, 1e-3], effort: 0.03}

removal: {max_size: 8, max_unsatisfied: 2, rounds: 1, effort: 0.05}

# Uncomment for more.
# profile: {rber: 2e-2, max_errors: 50} # what the failures end on; removal then ranks its classes by that
# census: {max_size: 6, max_unsatisfied: 2} # a count of the small absorbing sets
# tolerance: {uber: 1e-15, effort: 0.1} # the highest RBER that meets an UBER, beside BCH and the limit

plots:
  metric: uber # or fer or ber
  codes: [baseline, partitioned, optimised, cleaned] # in this order; without it, all
