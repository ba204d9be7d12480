format: 2
title: 12,030 bits of data in 14,448 of MLC
seed: 1
sector_bits: 4096
channel: {kind: nlm}
channels:
  by cell: {kind: nlm}
  by page: {kind: nlm, mapping: page}
decoder: {algorithm: sum-product, schedule: layered, max_iterations: 50, precision: mixed}
codes:
  best:
    label: GF(16) block
    channels: [by cell]
    simulation:
      rber:
      - 0.027
      - 0.026
      - 0.025
      - 0.0242
      - 0.0235
      - {max_frames: 2000000, max_errors: 20, at: 0.0228}
      max_frames: 1000000
      max_errors: 30
      frames_per_job: 5000000
      reuse_stale: false
      seed: 1
    estimate:
      rber: [0.025, 0.0242, 0.0235, 0.0228]
      effort: 2.0
      repeats_per_job: 10
      seed: 1
    tolerance: {uber: 1.0e-15, waterfall: false, effort: 10.0, seed: 1}
    search:
      data_bits: 12030
      max_bits: 14448
      q: [16]
      family: [block]
      circulant_weights: false
      uber: 1.0e-15
      effort: 1.0
      seed: 1
      channel: by cell
  best-by-page:
    from: best
    label: GF(16) block
    channels: [by page]
    tolerance: {uber: 1.0e-15, waterfall: false, effort: 3.0, seed: 1}
  binary:
    label: Binary block
    channels: [by cell]
    simulation:
      rber: [0.024, 0.0225, 0.021]
      max_frames: 100000
      max_errors: 30
      frames_per_job: 5000000
      reuse_stale: false
      seed: 1
    tolerance: {uber: 1.0e-15, waterfall: false, effort: 6.0, seed: 1}
    search:
      data_bits: 12030
      max_bits: 14448
      q: [2]
      family: [block]
      circulant_weights: false
      uber: 1.0e-15
      effort: 1.0
      seed: 1
      channel: by cell
  binary-by-page:
    from: binary
    label: Binary block
    channels: [by page]
    tolerance: {uber: 1.0e-15, waterfall: false, effort: 3.0, seed: 1}
  code6:
    file: shipped:examples/code6.json
    sha256: a61e6d557cdb6b9500b070af8d8ae047070024866a0d5d7115ea10cd3af60db2
    label: Code 6
    channels: [by cell]
    tolerance: {uber: 1.0e-15, waterfall: false, effort: 1.0, seed: 1}
  code7:
    file: shipped:examples/code7.json
    sha256: 5d67a99991b7ce2b0870e72a89c1573a1a1d8fbf1e1e6c47566fc0ddf49bceff
    label: Code 7
    channels: [by cell]
    tolerance: {uber: 1.0e-15, waterfall: false, effort: 1.0, seed: 1}
  coupled:
    label: GF(16) coupled
    channels: [by cell]
    simulation:
      rber: [0.027, 0.0255, 0.024]
      max_frames: 100000
      max_errors: 30
      frames_per_job: 5000000
      reuse_stale: false
      seed: 1
    tolerance: {uber: 1.0e-15, waterfall: false, effort: 6.0, seed: 1}
    search:
      data_bits: 12030
      max_bits: 14448
      q: [16]
      family: [coupled]
      circulant_weights: false
      uber: 1.0e-15
      effort: 1.0
      seed: 1
      channel: by cell
plots:
  metric: uber
  codes: [best, coupled, binary]
  limits: [by cell]
resources: {threads: 8, mem_mb: 4000, runtime: 120}
