format: 1
seed: 2
sector_bits: 4096
channel: {kind: awgn}
decoder: {algorithm: sum-product, schedule: layered, max_iterations: 50, precision: mixed, bits: 5, window_iterations: 5,
  window_schedule: fixed, flip_sweeps: 16, rescue_tries: 384}
decoders:
  min-sum: {algorithm: min-sum, schedule: layered, max_iterations: 50, precision: mixed, bits: 5, window_iterations: 5, window_schedule: fixed,
    flip_sweeps: 16, rescue_tries: 384}
  window: {algorithm: sum-product, schedule: layered, max_iterations: 50, precision: single, bits: 5, window: 3, window_iterations: 5,
    window_schedule: fixed, flip_sweeps: 16, rescue_tries: 384}
codes:
  block:
    q: 4
    candidates: 1
    labelling_seed: 2
    method: block
    kappa: 6
    p: 13
    effort: 0.002
    decoders: [min-sum]
    gamma: 3
    memory: 0
    length: 1
    objective: cycles6
    balance: 50.0
    seed: 2
    simulation:
      max_frames: 600
      max_errors: 40
      frames_per_job: 5000000
      reuse_stale: false
      seed: 2
      ebn0: [2.0, 3.0]
    profile: {max_frames: 100000, max_errors: 8, seed: 2, ebn0: 2.0}
    floor: false
    tolerance: false
    threshold: false
    distance: false
    census: {max_size: 4, max_unsatisfied: 2, oscillating: false}
    removal: false
    screen: false
  chain:
    q: 4
    candidates: 1
    labelling_seed: 2
    method: oo
    kappa: 7
    length: 4
    gamma: 3
    p: 7
    memory: 1
    objective: cycles6
    balance: 50.0
    effort: 1.0
    seed: 2
    simulation:
      max_frames: 600
      max_errors: 40
      frames_per_job: 5000000
      reuse_stale: false
      seed: 2
      ebn0: [2.0, 3.0]
    profile: {max_frames: 100000, max_errors: 8, seed: 2, ebn0: 2.0}
    floor: false
    tolerance: false
    threshold: false
    distance: false
    census: {max_size: 4, max_unsatisfied: 2, oscillating: false}
    removal: false
    screen: false
  clean:
    from: chain
    simulation:
      max_frames: 600
      max_errors: 40
      frames_per_job: 5000000
      reuse_stale: false
      seed: 2
      ebn0: [2.0, 3.0]
    profile: {max_frames: 100000, max_errors: 8, seed: 2, ebn0: 2.0}
    floor: {effort: 0.002, repeats_per_job: 10, seed: 2, ebn0: 5.0}
    tolerance: false
    threshold: false
    distance: false
    census: {max_size: 4, max_unsatisfied: 2, oscillating: false}
    removal: {max_size: 4, max_unsatisfied: 2, oscillating: false, rounds: 1, strict: false, effort: 0.01, seed: 2}
    screen: false
plots:
  metric: uber
  codes: [clean]
resources: {threads: 8, mem_mb: 4000, runtime: 120}
