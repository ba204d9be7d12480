# An nbsc experiment. Run it with: nbsc run THIS_FILE
# After a change, the same command redoes only what the change affects.
format: 1
seed: 0 # the default of every seed below

# What designed codes share. A list sweeps a key, as in `length: [10, 20]`.
defaults:
  gamma: 3 # column weight
  kappa: 11 # row weight
  p: 11 # circulant size
  memory: 1
  length: 10 # coupling length
  q: 4
  effort: 0.05 # of the searches; 1 takes about 20 seconds a code

codes:
  baseline: {method: cv} # uncoupled, cv, mo, best-ab, oo, oo-cpo or joint
  optimised: {method: oo-cpo}
  cleaned: {from: optimised, removal: true} # the same graph, with GASTs removed
  # mine: {file: my-code.alist, values: integer}

channel: {kind: nlm, reads: 3} # or awgn, gaussian or matrix
decoder: {algorithm: sum-product, schedule: layered, max_iterations: 50}

# Monte Carlo. A point stops at whichever limit comes first.
simulation:
  rber: [3e-2, 2.4e-2, 1.8e-2] # or wear: [...]; for awgn, ebn0: [...]
  max_frames: 1e5
  max_errors: 50

# What the failures end on. Removal uses it to rank and extend the classes below.
profile: {rber: 2.4e-2, max_frames: 1e5, max_errors: 50}
removal: {max_size: 6, max_unsatisfied: 2, rounds: 1, effort: 0.05}

# Uncomment for a count of the small absorbing sets, and for estimates below the reach of Monte Carlo.
# census: {max_size: 6, max_unsatisfied: 2}
# floor: {rber: [1e-2, 1e-3, 1e-4]}

plots: {metric: uber} # or fer
