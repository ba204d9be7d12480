# The best codes that a search finds at the size of the paper's Code 6, on the NLM model of an MLC cell.
# docs/results.md comes from this run. On a cluster, add `--budget 10`.
format: 2
title: 12,030 bits of data in 14,448 of MLC
seed: 1

channels:
  by cell: {kind: nlm}
  by page: {kind: nlm, mapping: page}
# A search over all fields and families ends on a block code over GF(16) at this size.
search: {data_bits: 12030, max_bits: 14448, family: block, q: 16, channel: by cell}

codes:
  best:
    label: GF(16) block
    search: true
    channels: by cell
    # At the last point an estimate cannot afford plain frames, so Monte Carlo checks the methods of the tolerance.
    simulation:
      rber: [2.7e-2, 2.6e-2, 2.5e-2, 2.42e-2, 2.35e-2, {at: 2.28e-2, max_frames: 2e6, max_errors: 20}]
      max_frames: 1e6
      max_errors: 30
    estimate: {rber: [2.5e-2, 2.42e-2, 2.35e-2, 2.28e-2], effort: 2}
    tolerance: {effort: 10}

  # Each of these changes one thing: the coupling, the field, or the mapping.
  coupled:
    label: GF(16) coupled
    search: {family: coupled}
    channels: by cell
    simulation: &ladder {rber: [2.7e-2, 2.55e-2, 2.4e-2], max_frames: 1e5, max_errors: 30}
  binary:
    label: Binary block
    search: {q: 2}
    channels: by cell
    simulation: {<<: *ladder, rber: [2.4e-2, 2.25e-2, 2.1e-2]}
  best-by-page: {label: GF(16) block, from: best, channels: by page, tolerance: &briefer {effort: 3}}
  binary-by-page: {label: Binary block, from: binary, channels: by page, tolerance: *briefer}

  code6: &paper {label: Code 6, file: "shipped:examples/code6.json", channels: by cell, tolerance: {effort: 1}}
  # Code 6's parameters, by {method: joint, objective: balanced, effort: 0.4, candidates: 12, removal: true}.
  code7: {<<: *paper, label: Code 7, file: "shipped:examples/code7.json"}

tolerance: {effort: 6}
plots: {codes: [best, coupled, binary], limits: [by cell]}
