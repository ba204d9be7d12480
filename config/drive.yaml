# A drive's sector: 4 KiB of data in at most 36,936 bits of TLC, whose levels are those after a year, scaled to each RBER.
# docs/results.md comes from this run. On a cluster, raise the efforts of `tolerance` and `screen`.
format: 2
title: 4 KiB of data in 36,936 bits of TLC
seed: 1
sector_bits: 32768

defaults: {method: block, effort: 0.2}
channels:
  by cell: &tlc {levels: tlc-retention}
  by cell with retry: {<<: *tlc, retry: 21}
  all pages: {<<: *tlc, mapping: page}
  all pages with retry: {<<: *tlc, mapping: page, retry: 21}
  worst page: {<<: *tlc, page: 2}
  worst page with retry: {<<: *tlc, page: 2, retry: 21}
decoders:
  sum-product: sum-product
  rescue: {algorithm: "sum-product,rescue", rescue_tries: 32}

codes:
  # Candidates get only a brief estimate, on frames that no published figure uses.
  regular: {<<: &candidate {q: 8, p: 342, channels: by cell, simulation: false, tolerance: false}, gamma: 4, kappa: 36}
  mixed-a: {<<: *candidate, column_weights: "3:28 4:8"}
  mixed-b: {<<: *candidate, column_weights: "3:50 6:4", p: 228}
  best:
    label: "GF(8)"
    best_of: [regular, mixed-a, mixed-b]
    decoders: sum-product
    channels: by cell
    simulation: {rber: [4e-3, 8e-3, 1.3e-2, 1.2e-2, 1.12e-2, {at: 1.04e-2, max_frames: 1e6, max_errors: 20}]}
    estimate: {rber: 1.04e-2, effort: 0.3}
    tolerance: {effort: 1}
  best-retry:
    label: "GF(8)"
    from: best
    decoders: sum-product
    channels: by cell with retry
    simulation: {rber: [8e-3, 1.2e-2, 1.3e-2, 2e-2]}
  best-rescued: {label: "GF(8)", from: best, decoders: rescue, channels: by cell, simulation: false}
  binary:
    label: "Binary"
    <<: {q: 2, gamma: 4, kappa: 36, p: 1026}
    decoders: sum-product
    channels: [all pages, all pages with retry, worst page, worst page with retry]

screen: {rber: 9e-3, effort: 0.2, seed: 1001}
simulation: {rber: [4e-3, 8e-3, 1.2e-2], max_frames: 2000, max_errors: 30}
tolerance: {effort: 0.3}

plots: {codes: [best, best-retry, best-rescued, binary], limits: [by cell]}
