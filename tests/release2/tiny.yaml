format: 1
seed: 2
codes:
  chain: {method: oo, kappa: 7, length: 4}
  clean: {from: chain, removal: {max_size: 4, effort: 0.01}, estimate: {ebn0: 5, effort: 0.002}}
  block: {method: block, kappa: 6, p: 13, effort: 0.002, decoders: min-sum}
channel: {kind: awgn}
decoders:
  min-sum: min-sum
  window: {window: 3}
simulation: {ebn0: [2, 3], max_frames: 600, max_errors: 40}
profile: {ebn0: 2, max_errors: 8}
census: {max_size: 4}
plots: {codes: [clean]}
