# The best codes that nbsc makes at the size of the paper's Code 6: at most 14,448 bits, with at least 12,030 of data.
# docs/results.md comes from this run. On a cluster, raise the efforts of `tolerance` and `screen`.
format: 2
title: The best codes of about 14,440 bits and rate 0.834
seed: 1

defaults: {method: block, q: 4, effort: 0.2}
channels:
  by cell: {kind: nlm, reads: 3}
  by page: {kind: nlm, reads: 3, mapping: page}
decoders:
  sum-product: sum-product
  window 3: {window: 3}
  window 5: {window: 5}

codes:
  code6: &given
    <<: &plain {decoders: sum-product, channels: by cell}
    file: examples/code6.json
    label: "Code 6"
    simulation: {rber: [2e-2, 1.6e-2, 1.3e-2]}
    estimate: {rber: 2e-3, effort: 0.2}
    tolerance: {effort: 0.2}
  # Code 6's parameters, by {method: joint, objective: balanced, effort: 0.4, candidates: 12, removal: true}.
  code7: {<<: *given, file: examples/code7.json, label: "Code 7"}
  memory2: &roomy
    <<: *given
    file: examples/memory2.json
    label: "Memory 2, γ = 3"
    simulation: {rber: [2.2e-2, 2e-2, 1.8e-2]}
    estimate: {rber: 7e-3, effort: 0.2}
  short: {<<: *roomy, file: examples/short.json, label: "Short chain, γ = 3"}

  coupled:
    label: "Coupled, γ = 4"
    <<: {method: joint, gamma: 4, kappa: 28, p: 32, length: 8}
    channels: by cell
    decoders: [sum-product, window 3, window 5]
  long-chain: {<<: *plain, label: "Long chain, γ = 4", method: joint, gamma: 4, kappa: 27, p: 19, length: 14}
  ring: {<<: *plain, label: "Tail-biting, γ = 4", method: joint, gamma: 4, kappa: 24, p: 43, length: 7, tail_biting: true}
  block: {<<: *plain, label: "Block, γ = 4", gamma: 4, kappa: 24, p: 301}
  # A block about as long as the smaller window.
  small-block: {<<: *plain, label: "Short block, γ = 4", gamma: 4, kappa: 24, p: 86, simulation: false}
  binary: {label: "Binary block, γ = 4", gamma: 4, kappa: 24, p: 602, q: 2, decoders: sum-product, channels: by page}

  # Candidates get only a brief estimate, on frames that no published figure uses.
  mixed-a: &candidate {<<: *plain, column_weights: "3:8 4:16", p: 301, simulation: false, tolerance: false}
  mixed-b: {<<: *candidate, column_weights: "3:12 4:12"}
  mixed: {<<: *plain, label: "Block, mixed weights", best_of: [mixed-a, mixed-b]}
  gf16-a: &gf16 {<<: *candidate, q: 16, column_weights: "3:41 7:1", p: 86}
  gf16-b: {<<: *gf16, column_weights: "2:6 3:34 7:2"}
  gf16-c: {<<: *gf16, column_weights: "2:3 3:38 7:1"}
  gf16: {<<: *plain, best_of: [gf16-a, gf16-b, gf16-c], simulation: false, tolerance: false}
  best: &best
    <<: *plain
    label: "GF(16) block"
    from: gf16
    removal: {max_size: 9, max_unsatisfied: 2, effort: 0.05}
    simulation: {rber: [2.4e-2, 2.3e-2, {at: 2.17e-2, max_frames: 4e5, max_errors: 20}]}
    estimate: {rber: 2.17e-2, effort: 0.2}

screen: {rber: 1.7e-2, effort: 0.15, seed: 1001}
simulation: {rber: [2.3e-2, 2.1e-2, 2e-2], max_frames: 3e4, max_errors: 30}
tolerance: {effort: 0.3}

plots:
  codes: [code6, code7, memory2, short, coupled, long-chain, ring, block, small-block, binary, mixed, best]
  limits: [by cell]
  sweeps: [{x: held_symbols, y: rber_per_data_bit, title: "The highest RBER at which FER / data bits is 1e-15"}]
