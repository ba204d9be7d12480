format: 2
title: High Performance Non-Binary Spatially-Coupled Codes for Flash Memories
seed: 1
sector_bits: 4096
channel: {kind: nlm, reads: 3}
decoder: {algorithm: sum-product, schedule: layered, max_iterations: 50, precision: mixed}
codes:
  code1:
    method: uncoupled
    gamma: 3
    kappa: 19
    p: 19
    memory: 0
    length: 20
    objective: cycles6
    balance: 50.0
    effort: 1.0
    seed: 1
    candidates: 1
    q: 4
    labelling_seed: 1
    label: 'Code 1: uncoupled'
    simulation:
      rber:
      - 0.013
      - 0.01
      - 0.007
      - 0.004
      - {max_errors: 20, at: 0.001}
      max_frames: 4000000
      max_errors: 100
      frames_per_job: 10000000
      reuse_stale: false
      seed: 1
    profile: {rber: 0.0025, max_frames: 200000, max_errors: 100, seed: 1}
    estimate:
      rber: [0.007, 0.004, 0.001, 0.0001]
      effort: 0.1
      repeats_per_job: 10
      seed: 1
    census: {max_size: 6, max_unsatisfied: 2, oscillating: false}
  code1-draw_seed2:
    method: uncoupled
    gamma: 3
    kappa: 19
    p: 19
    memory: 0
    length: 20
    objective: cycles6
    balance: 50.0
    effort: 1.0
    seed: 2
    candidates: 1
    q: 4
    labelling_seed: 2
    sweep:
      of: code1-draw
      at: {seed: seed2}
    estimate:
      rber: [0.004, 0.001]
      effort: 0.1
      repeats_per_job: 10
      seed: 1
    census: {max_size: 6, max_unsatisfied: 2, oscillating: false}
  code1-draw_seed3:
    method: uncoupled
    gamma: 3
    kappa: 19
    p: 19
    memory: 0
    length: 20
    objective: cycles6
    balance: 50.0
    effort: 1.0
    seed: 3
    candidates: 1
    q: 4
    labelling_seed: 3
    sweep:
      of: code1-draw
      at: {seed: seed3}
    estimate:
      rber: [0.004, 0.001]
      effort: 0.1
      repeats_per_job: 10
      seed: 1
    census: {max_size: 6, max_unsatisfied: 2, oscillating: false}
  code1-draw_seed4:
    method: uncoupled
    gamma: 3
    kappa: 19
    p: 19
    memory: 0
    length: 20
    objective: cycles6
    balance: 50.0
    effort: 1.0
    seed: 4
    candidates: 1
    q: 4
    labelling_seed: 4
    sweep:
      of: code1-draw
      at: {seed: seed4}
    estimate:
      rber: [0.004, 0.001]
      effort: 0.1
      repeats_per_job: 10
      seed: 1
    census: {max_size: 6, max_unsatisfied: 2, oscillating: false}
  code1-draw_seed5:
    method: uncoupled
    gamma: 3
    kappa: 19
    p: 19
    memory: 0
    length: 20
    objective: cycles6
    balance: 50.0
    effort: 1.0
    seed: 5
    candidates: 1
    q: 4
    labelling_seed: 5
    sweep:
      of: code1-draw
      at: {seed: seed5}
    estimate:
      rber: [0.004, 0.001]
      effort: 0.1
      repeats_per_job: 10
      seed: 1
    census: {max_size: 6, max_unsatisfied: 2, oscillating: false}
  code1-draw_seed6:
    method: uncoupled
    gamma: 3
    kappa: 19
    p: 19
    memory: 0
    length: 20
    objective: cycles6
    balance: 50.0
    effort: 1.0
    seed: 6
    candidates: 1
    q: 4
    labelling_seed: 6
    sweep:
      of: code1-draw
      at: {seed: seed6}
    estimate:
      rber: [0.004, 0.001]
      effort: 0.1
      repeats_per_job: 10
      seed: 1
    census: {max_size: 6, max_unsatisfied: 2, oscillating: false}
  code1-draw_seed7:
    method: uncoupled
    gamma: 3
    kappa: 19
    p: 19
    memory: 0
    length: 20
    objective: cycles6
    balance: 50.0
    effort: 1.0
    seed: 7
    candidates: 1
    q: 4
    labelling_seed: 7
    sweep:
      of: code1-draw
      at: {seed: seed7}
    estimate:
      rber: [0.004, 0.001]
      effort: 0.1
      repeats_per_job: 10
      seed: 1
    census: {max_size: 6, max_unsatisfied: 2, oscillating: false}
  code1-draw_seed8:
    method: uncoupled
    gamma: 3
    kappa: 19
    p: 19
    memory: 0
    length: 20
    objective: cycles6
    balance: 50.0
    effort: 1.0
    seed: 8
    candidates: 1
    q: 4
    labelling_seed: 8
    sweep:
      of: code1-draw
      at: {seed: seed8}
    estimate:
      rber: [0.004, 0.001]
      effort: 0.1
      repeats_per_job: 10
      seed: 1
    census: {max_size: 6, max_unsatisfied: 2, oscillating: false}
  code2:
    method: cv
    gamma: 3
    kappa: 19
    p: 19
    memory: 1
    length: 20
    objective: cycles6
    balance: 50.0
    effort: 1.0
    seed: 1
    candidates: 1
    q: 4
    labelling_seed: 1
    label: 'Code 2: CV'
    simulation:
      rber: [0.02, 0.016, 0.013, 0.01, 0.007, 0.004]
      max_frames: 4000000
      max_errors: 50
      frames_per_job: 10000000
      reuse_stale: false
      seed: 1
    profile: {rber: 0.006, max_frames: 200000, max_errors: 100, seed: 1}
    estimate:
      rber: [0.007, 0.004, 0.001, 0.0001]
      effort: 0.1
      repeats_per_job: 10
      seed: 1
    census: {max_size: 6, max_unsatisfied: 2, oscillating: false}
  code2-draw_seed2:
    method: cv
    gamma: 3
    kappa: 19
    p: 19
    memory: 1
    length: 20
    objective: cycles6
    balance: 50.0
    effort: 1.0
    seed: 2
    candidates: 1
    q: 4
    labelling_seed: 2
    sweep:
      of: code2-draw
      at: {seed: seed2}
    estimate:
      rber: [0.004, 0.001]
      effort: 0.1
      repeats_per_job: 10
      seed: 1
    census: {max_size: 6, max_unsatisfied: 2, oscillating: false}
  code2-draw_seed3:
    method: cv
    gamma: 3
    kappa: 19
    p: 19
    memory: 1
    length: 20
    objective: cycles6
    balance: 50.0
    effort: 1.0
    seed: 3
    candidates: 1
    q: 4
    labelling_seed: 3
    sweep:
      of: code2-draw
      at: {seed: seed3}
    estimate:
      rber: [0.004, 0.001]
      effort: 0.1
      repeats_per_job: 10
      seed: 1
    census: {max_size: 6, max_unsatisfied: 2, oscillating: false}
  code2-draw_seed4:
    method: cv
    gamma: 3
    kappa: 19
    p: 19
    memory: 1
    length: 20
    objective: cycles6
    balance: 50.0
    effort: 1.0
    seed: 4
    candidates: 1
    q: 4
    labelling_seed: 4
    sweep:
      of: code2-draw
      at: {seed: seed4}
    estimate:
      rber: [0.004, 0.001]
      effort: 0.1
      repeats_per_job: 10
      seed: 1
    census: {max_size: 6, max_unsatisfied: 2, oscillating: false}
  code2-draw_seed5:
    method: cv
    gamma: 3
    kappa: 19
    p: 19
    memory: 1
    length: 20
    objective: cycles6
    balance: 50.0
    effort: 1.0
    seed: 5
    candidates: 1
    q: 4
    labelling_seed: 5
    sweep:
      of: code2-draw
      at: {seed: seed5}
    estimate:
      rber: [0.004, 0.001]
      effort: 0.1
      repeats_per_job: 10
      seed: 1
    census: {max_size: 6, max_unsatisfied: 2, oscillating: false}
  code2-draw_seed6:
    method: cv
    gamma: 3
    kappa: 19
    p: 19
    memory: 1
    length: 20
    objective: cycles6
    balance: 50.0
    effort: 1.0
    seed: 6
    candidates: 1
    q: 4
    labelling_seed: 6
    sweep:
      of: code2-draw
      at: {seed: seed6}
    estimate:
      rber: [0.004, 0.001]
      effort: 0.1
      repeats_per_job: 10
      seed: 1
    census: {max_size: 6, max_unsatisfied: 2, oscillating: false}
  code2-draw_seed7:
    method: cv
    gamma: 3
    kappa: 19
    p: 19
    memory: 1
    length: 20
    objective: cycles6
    balance: 50.0
    effort: 1.0
    seed: 7
    candidates: 1
    q: 4
    labelling_seed: 7
    sweep:
      of: code2-draw
      at: {seed: seed7}
    estimate:
      rber: [0.004, 0.001]
      effort: 0.1
      repeats_per_job: 10
      seed: 1
    census: {max_size: 6, max_unsatisfied: 2, oscillating: false}
  code2-draw_seed8:
    method: cv
    gamma: 3
    kappa: 19
    p: 19
    memory: 1
    length: 20
    objective: cycles6
    balance: 50.0
    effort: 1.0
    seed: 8
    candidates: 1
    q: 4
    labelling_seed: 8
    sweep:
      of: code2-draw
      at: {seed: seed8}
    estimate:
      rber: [0.004, 0.001]
      effort: 0.1
      repeats_per_job: 10
      seed: 1
    census: {max_size: 6, max_unsatisfied: 2, oscillating: false}
  code3:
    method: oo
    gamma: 3
    kappa: 19
    p: 19
    memory: 1
    length: 20
    objective: cycles6
    balance: 50.0
    effort: 1.0
    seed: 1
    candidates: 1
    q: 4
    labelling_seed: 1
    label: 'Code 3: OO'
    simulation:
      rber: [0.02, 0.016, 0.013, 0.01, 0.007]
      max_frames: 4000000
      max_errors: 50
      frames_per_job: 10000000
      reuse_stale: false
      seed: 1
    profile: {rber: 0.011, max_frames: 200000, max_errors: 100, seed: 1}
    estimate:
      rber: [0.007, 0.004, 0.001, 0.0001]
      effort: 0.1
      repeats_per_job: 10
      seed: 1
    census: {max_size: 6, max_unsatisfied: 2, oscillating: false}
  code3-draw_seed2:
    method: oo
    gamma: 3
    kappa: 19
    p: 19
    memory: 1
    length: 20
    objective: cycles6
    balance: 50.0
    effort: 1.0
    seed: 2
    candidates: 1
    q: 4
    labelling_seed: 2
    sweep:
      of: code3-draw
      at: {seed: seed2}
    estimate:
      rber: [0.004, 0.001]
      effort: 0.1
      repeats_per_job: 10
      seed: 1
    census: {max_size: 6, max_unsatisfied: 2, oscillating: false}
  code3-draw_seed3:
    method: oo
    gamma: 3
    kappa: 19
    p: 19
    memory: 1
    length: 20
    objective: cycles6
    balance: 50.0
    effort: 1.0
    seed: 3
    candidates: 1
    q: 4
    labelling_seed: 3
    sweep:
      of: code3-draw
      at: {seed: seed3}
    estimate:
      rber: [0.004, 0.001]
      effort: 0.1
      repeats_per_job: 10
      seed: 1
    census: {max_size: 6, max_unsatisfied: 2, oscillating: false}
  code3-draw_seed4:
    method: oo
    gamma: 3
    kappa: 19
    p: 19
    memory: 1
    length: 20
    objective: cycles6
    balance: 50.0
    effort: 1.0
    seed: 4
    candidates: 1
    q: 4
    labelling_seed: 4
    sweep:
      of: code3-draw
      at: {seed: seed4}
    estimate:
      rber: [0.004, 0.001]
      effort: 0.1
      repeats_per_job: 10
      seed: 1
    census: {max_size: 6, max_unsatisfied: 2, oscillating: false}
  code3-draw_seed5:
    method: oo
    gamma: 3
    kappa: 19
    p: 19
    memory: 1
    length: 20
    objective: cycles6
    balance: 50.0
    effort: 1.0
    seed: 5
    candidates: 1
    q: 4
    labelling_seed: 5
    sweep:
      of: code3-draw
      at: {seed: seed5}
    estimate:
      rber: [0.004, 0.001]
      effort: 0.1
      repeats_per_job: 10
      seed: 1
    census: {max_size: 6, max_unsatisfied: 2, oscillating: false}
  code3-draw_seed6:
    method: oo
    gamma: 3
    kappa: 19
    p: 19
    memory: 1
    length: 20
    objective: cycles6
    balance: 50.0
    effort: 1.0
    seed: 6
    candidates: 1
    q: 4
    labelling_seed: 6
    sweep:
      of: code3-draw
      at: {seed: seed6}
    estimate:
      rber: [0.004, 0.001]
      effort: 0.1
      repeats_per_job: 10
      seed: 1
    census: {max_size: 6, max_unsatisfied: 2, oscillating: false}
  code3-draw_seed7:
    method: oo
    gamma: 3
    kappa: 19
    p: 19
    memory: 1
    length: 20
    objective: cycles6
    balance: 50.0
    effort: 1.0
    seed: 7
    candidates: 1
    q: 4
    labelling_seed: 7
    sweep:
      of: code3-draw
      at: {seed: seed7}
    estimate:
      rber: [0.004, 0.001]
      effort: 0.1
      repeats_per_job: 10
      seed: 1
    census: {max_size: 6, max_unsatisfied: 2, oscillating: false}
  code3-draw_seed8:
    method: oo
    gamma: 3
    kappa: 19
    p: 19
    memory: 1
    length: 20
    objective: cycles6
    balance: 50.0
    effort: 1.0
    seed: 8
    candidates: 1
    q: 4
    labelling_seed: 8
    sweep:
      of: code3-draw
      at: {seed: seed8}
    estimate:
      rber: [0.004, 0.001]
      effort: 0.1
      repeats_per_job: 10
      seed: 1
    census: {max_size: 6, max_unsatisfied: 2, oscillating: false}
  code4:
    method: oo-cpo
    gamma: 3
    kappa: 19
    p: 19
    memory: 1
    length: 20
    objective: cycles6
    balance: 50.0
    effort: 1.0
    seed: 1
    candidates: 1
    q: 4
    labelling_seed: 1
    label: 'Code 4: OO-CPO'
    simulation:
      rber: [0.02, 0.016, 0.013, 0.01, 0.007]
      max_frames: 4000000
      max_errors: 50
      frames_per_job: 10000000
      reuse_stale: false
      seed: 1
    profile: {rber: 0.011, max_frames: 200000, max_errors: 100, seed: 1}
    estimate:
      rber: [0.007, 0.004, 0.001, 0.0001]
      effort: 0.1
      repeats_per_job: 10
      seed: 1
    census: {max_size: 6, max_unsatisfied: 2, oscillating: false}
  code4-draw_seed2:
    method: oo-cpo
    gamma: 3
    kappa: 19
    p: 19
    memory: 1
    length: 20
    objective: cycles6
    balance: 50.0
    effort: 1.0
    seed: 2
    candidates: 1
    q: 4
    labelling_seed: 2
    sweep:
      of: code4-draw
      at: {seed: seed2}
    estimate:
      rber: [0.004, 0.001]
      effort: 0.1
      repeats_per_job: 10
      seed: 1
    census: {max_size: 6, max_unsatisfied: 2, oscillating: false}
  code4-draw_seed3:
    method: oo-cpo
    gamma: 3
    kappa: 19
    p: 19
    memory: 1
    length: 20
    objective: cycles6
    balance: 50.0
    effort: 1.0
    seed: 3
    candidates: 1
    q: 4
    labelling_seed: 3
    sweep:
      of: code4-draw
      at: {seed: seed3}
    estimate:
      rber: [0.004, 0.001]
      effort: 0.1
      repeats_per_job: 10
      seed: 1
    census: {max_size: 6, max_unsatisfied: 2, oscillating: false}
  code4-draw_seed4:
    method: oo-cpo
    gamma: 3
    kappa: 19
    p: 19
    memory: 1
    length: 20
    objective: cycles6
    balance: 50.0
    effort: 1.0
    seed: 4
    candidates: 1
    q: 4
    labelling_seed: 4
    sweep:
      of: code4-draw
      at: {seed: seed4}
    estimate:
      rber: [0.004, 0.001]
      effort: 0.1
      repeats_per_job: 10
      seed: 1
    census: {max_size: 6, max_unsatisfied: 2, oscillating: false}
  code4-draw_seed5:
    method: oo-cpo
    gamma: 3
    kappa: 19
    p: 19
    memory: 1
    length: 20
    objective: cycles6
    balance: 50.0
    effort: 1.0
    seed: 5
    candidates: 1
    q: 4
    labelling_seed: 5
    sweep:
      of: code4-draw
      at: {seed: seed5}
    estimate:
      rber: [0.004, 0.001]
      effort: 0.1
      repeats_per_job: 10
      seed: 1
    census: {max_size: 6, max_unsatisfied: 2, oscillating: false}
  code4-draw_seed6:
    method: oo-cpo
    gamma: 3
    kappa: 19
    p: 19
    memory: 1
    length: 20
    objective: cycles6
    balance: 50.0
    effort: 1.0
    seed: 6
    candidates: 1
    q: 4
    labelling_seed: 6
    sweep:
      of: code4-draw
      at: {seed: seed6}
    estimate:
      rber: [0.004, 0.001]
      effort: 0.1
      repeats_per_job: 10
      seed: 1
    census: {max_size: 6, max_unsatisfied: 2, oscillating: false}
  code4-draw_seed7:
    method: oo-cpo
    gamma: 3
    kappa: 19
    p: 19
    memory: 1
    length: 20
    objective: cycles6
    balance: 50.0
    effort: 1.0
    seed: 7
    candidates: 1
    q: 4
    labelling_seed: 7
    sweep:
      of: code4-draw
      at: {seed: seed7}
    estimate:
      rber: [0.004, 0.001]
      effort: 0.1
      repeats_per_job: 10
      seed: 1
    census: {max_size: 6, max_unsatisfied: 2, oscillating: false}
  code4-draw_seed8:
    method: oo-cpo
    gamma: 3
    kappa: 19
    p: 19
    memory: 1
    length: 20
    objective: cycles6
    balance: 50.0
    effort: 1.0
    seed: 8
    candidates: 1
    q: 4
    labelling_seed: 8
    sweep:
      of: code4-draw
      at: {seed: seed8}
    estimate:
      rber: [0.004, 0.001]
      effort: 0.1
      repeats_per_job: 10
      seed: 1
    census: {max_size: 6, max_unsatisfied: 2, oscillating: false}
  code5:
    from: code1
    label: 'Code 5: uncoupled, WCM'
    simulation:
      rber:
      - 0.013
      - 0.01
      - 0.007
      - 0.004
      - {max_errors: 20, at: 0.001}
      max_frames: 4000000
      max_errors: 100
      frames_per_job: 10000000
      reuse_stale: false
      seed: 1
    profile: {rber: 0.0025, max_frames: 200000, max_errors: 100, seed: 1}
    estimate:
      rber: [0.007, 0.004, 0.001, 0.0001]
      effort: 0.1
      repeats_per_job: 10
      seed: 1
    census: {max_size: 6, max_unsatisfied: 2, oscillating: false}
    removal: {max_size: 4, max_unsatisfied: 2, oscillating: false, rounds: 1, strict: false, circulant_weights: false, effort: 0.5,
      seed: 1}
  code5-draw_seed2:
    from: code1-draw_seed2
    sweep:
      of: code5-draw
      at: {seed: seed2}
    profile: {rber: 0.0025, max_frames: 200000, max_errors: 100, seed: 1}
    estimate:
      rber: [0.004, 0.001]
      effort: 0.1
      repeats_per_job: 10
      seed: 1
    census: {max_size: 6, max_unsatisfied: 2, oscillating: false}
    removal: {max_size: 4, max_unsatisfied: 2, oscillating: false, rounds: 1, strict: false, circulant_weights: false, effort: 0.5,
      seed: 1}
  code5-draw_seed3:
    from: code1-draw_seed3
    sweep:
      of: code5-draw
      at: {seed: seed3}
    profile: {rber: 0.0025, max_frames: 200000, max_errors: 100, seed: 1}
    estimate:
      rber: [0.004, 0.001]
      effort: 0.1
      repeats_per_job: 10
      seed: 1
    census: {max_size: 6, max_unsatisfied: 2, oscillating: false}
    removal: {max_size: 4, max_unsatisfied: 2, oscillating: false, rounds: 1, strict: false, circulant_weights: false, effort: 0.5,
      seed: 1}
  code5-draw_seed4:
    from: code1-draw_seed4
    sweep:
      of: code5-draw
      at: {seed: seed4}
    profile: {rber: 0.0025, max_frames: 200000, max_errors: 100, seed: 1}
    estimate:
      rber: [0.004, 0.001]
      effort: 0.1
      repeats_per_job: 10
      seed: 1
    census: {max_size: 6, max_unsatisfied: 2, oscillating: false}
    removal: {max_size: 4, max_unsatisfied: 2, oscillating: false, rounds: 1, strict: false, circulant_weights: false, effort: 0.5,
      seed: 1}
  code5-draw_seed5:
    from: code1-draw_seed5
    sweep:
      of: code5-draw
      at: {seed: seed5}
    profile: {rber: 0.0025, max_frames: 200000, max_errors: 100, seed: 1}
    estimate:
      rber: [0.004, 0.001]
      effort: 0.1
      repeats_per_job: 10
      seed: 1
    census: {max_size: 6, max_unsatisfied: 2, oscillating: false}
    removal: {max_size: 4, max_unsatisfied: 2, oscillating: false, rounds: 1, strict: false, circulant_weights: false, effort: 0.5,
      seed: 1}
  code5-draw_seed6:
    from: code1-draw_seed6
    sweep:
      of: code5-draw
      at: {seed: seed6}
    profile: {rber: 0.0025, max_frames: 200000, max_errors: 100, seed: 1}
    estimate:
      rber: [0.004, 0.001]
      effort: 0.1
      repeats_per_job: 10
      seed: 1
    census: {max_size: 6, max_unsatisfied: 2, oscillating: false}
    removal: {max_size: 4, max_unsatisfied: 2, oscillating: false, rounds: 1, strict: false, circulant_weights: false, effort: 0.5,
      seed: 1}
  code5-draw_seed7:
    from: code1-draw_seed7
    sweep:
      of: code5-draw
      at: {seed: seed7}
    profile: {rber: 0.0025, max_frames: 200000, max_errors: 100, seed: 1}
    estimate:
      rber: [0.004, 0.001]
      effort: 0.1
      repeats_per_job: 10
      seed: 1
    census: {max_size: 6, max_unsatisfied: 2, oscillating: false}
    removal: {max_size: 4, max_unsatisfied: 2, oscillating: false, rounds: 1, strict: false, circulant_weights: false, effort: 0.5,
      seed: 1}
  code5-draw_seed8:
    from: code1-draw_seed8
    sweep:
      of: code5-draw
      at: {seed: seed8}
    profile: {rber: 0.0025, max_frames: 200000, max_errors: 100, seed: 1}
    estimate:
      rber: [0.004, 0.001]
      effort: 0.1
      repeats_per_job: 10
      seed: 1
    census: {max_size: 6, max_unsatisfied: 2, oscillating: false}
    removal: {max_size: 4, max_unsatisfied: 2, oscillating: false, rounds: 1, strict: false, circulant_weights: false, effort: 0.5,
      seed: 1}
  code6:
    from: code4
    label: 'Code 6: OO-CPO-WCM'
    simulation:
      rber:
      - 0.02
      - 0.016
      - 0.013
      - 0.01
      - {max_frames: 10000000, max_errors: 20, at: 0.007}
      max_frames: 4000000
      max_errors: 50
      frames_per_job: 10000000
      reuse_stale: false
      seed: 1
    profile: {rber: 0.011, max_frames: 200000, max_errors: 100, seed: 1}
    estimate:
      rber: [0.007, 0.004, 0.001, 0.0001]
      effort: 0.3
      repeats_per_job: 10
      seed: 1
    census: {max_size: 6, max_unsatisfied: 2, oscillating: false}
    removal: {max_size: 6, max_unsatisfied: 2, oscillating: false, rounds: 1, strict: false, circulant_weights: false, effort: 0.5,
      seed: 1}
  code6-draw_seed2:
    from: code4-draw_seed2
    sweep:
      of: code6-draw
      at: {seed: seed2}
    profile: {rber: 0.011, max_frames: 200000, max_errors: 100, seed: 1}
    estimate:
      rber: [0.004, 0.001]
      effort: 0.3
      repeats_per_job: 10
      seed: 1
    census: {max_size: 6, max_unsatisfied: 2, oscillating: false}
    removal: {max_size: 6, max_unsatisfied: 2, oscillating: false, rounds: 1, strict: false, circulant_weights: false, effort: 0.5,
      seed: 1}
  code6-draw_seed3:
    from: code4-draw_seed3
    sweep:
      of: code6-draw
      at: {seed: seed3}
    profile: {rber: 0.011, max_frames: 200000, max_errors: 100, seed: 1}
    estimate:
      rber: [0.004, 0.001]
      effort: 0.3
      repeats_per_job: 10
      seed: 1
    census: {max_size: 6, max_unsatisfied: 2, oscillating: false}
    removal: {max_size: 6, max_unsatisfied: 2, oscillating: false, rounds: 1, strict: false, circulant_weights: false, effort: 0.5,
      seed: 1}
  code6-draw_seed4:
    from: code4-draw_seed4
    sweep:
      of: code6-draw
      at: {seed: seed4}
    profile: {rber: 0.011, max_frames: 200000, max_errors: 100, seed: 1}
    estimate:
      rber: [0.004, 0.001]
      effort: 0.3
      repeats_per_job: 10
      seed: 1
    census: {max_size: 6, max_unsatisfied: 2, oscillating: false}
    removal: {max_size: 6, max_unsatisfied: 2, oscillating: false, rounds: 1, strict: false, circulant_weights: false, effort: 0.5,
      seed: 1}
  code6-draw_seed5:
    from: code4-draw_seed5
    sweep:
      of: code6-draw
      at: {seed: seed5}
    profile: {rber: 0.011, max_frames: 200000, max_errors: 100, seed: 1}
    estimate:
      rber: [0.004, 0.001]
      effort: 0.3
      repeats_per_job: 10
      seed: 1
    census: {max_size: 6, max_unsatisfied: 2, oscillating: false}
    removal: {max_size: 6, max_unsatisfied: 2, oscillating: false, rounds: 1, strict: false, circulant_weights: false, effort: 0.5,
      seed: 1}
  code6-draw_seed6:
    from: code4-draw_seed6
    sweep:
      of: code6-draw
      at: {seed: seed6}
    profile: {rber: 0.011, max_frames: 200000, max_errors: 100, seed: 1}
    estimate:
      rber: [0.004, 0.001]
      effort: 0.3
      repeats_per_job: 10
      seed: 1
    census: {max_size: 6, max_unsatisfied: 2, oscillating: false}
    removal: {max_size: 6, max_unsatisfied: 2, oscillating: false, rounds: 1, strict: false, circulant_weights: false, effort: 0.5,
      seed: 1}
  code6-draw_seed7:
    from: code4-draw_seed7
    sweep:
      of: code6-draw
      at: {seed: seed7}
    profile: {rber: 0.011, max_frames: 200000, max_errors: 100, seed: 1}
    estimate:
      rber: [0.004, 0.001]
      effort: 0.3
      repeats_per_job: 10
      seed: 1
    census: {max_size: 6, max_unsatisfied: 2, oscillating: false}
    removal: {max_size: 6, max_unsatisfied: 2, oscillating: false, rounds: 1, strict: false, circulant_weights: false, effort: 0.5,
      seed: 1}
  code6-draw_seed8:
    from: code4-draw_seed8
    sweep:
      of: code6-draw
      at: {seed: seed8}
    profile: {rber: 0.011, max_frames: 200000, max_errors: 100, seed: 1}
    estimate:
      rber: [0.004, 0.001]
      effort: 0.3
      repeats_per_job: 10
      seed: 1
    census: {max_size: 6, max_unsatisfied: 2, oscillating: false}
    removal: {max_size: 6, max_unsatisfied: 2, oscillating: false, rounds: 1, strict: false, circulant_weights: false, effort: 0.5,
      seed: 1}
table1:
  p:
  - {p: 7, length: 30}
  - {p: 11, length: 30}
  - {p: 13, length: 30}
  - {p: 17, length: 30}
  - {p: 19, length: 20}
  length: 30
  methods: [uncoupled, cv, mo, best-ab, oo-cpo]
  effort: 1.0
  seed: 1
plots:
  metric: uber
  codes: [code1, code2, code3, code4, code5, code6]
reproduction: {choices: 500, optimised_choices: 8, effort: 0.1}
resources: {threads: 8, mem_mb: 6000, runtime: 120}
