format: 1
seed: 1
channel: {kind: nlm}
decoder: {algorithm: sum-product, schedule: layered, max_iterations: 50, precision: mixed, bits: 5, window_iterations: 5}
codes:
  code1:
    q: 4
    candidates: 1
    labelling_seed: 1
    method: uncoupled
    gamma: 3
    kappa: 19
    p: 19
    memory: 0
    seed: 1
    length: 20
    label: 'Code 1: uncoupled'
    objective: cycles6
    balance: 50.0
    effort: 1.0
    simulation:
      max_frames: 4000000
      max_errors: 200
      frames_per_job: 10000000
      reuse_stale: false
      seed: 1
      rber:
      - 0.013
      - 0.01
      - 0.007
      - 0.004
      - 0.002
      - {at: 0.001, max_errors: 50}
    profile: {max_frames: 200000, max_errors: 100, seed: 1, rber: 0.0025}
    floor:
      effort: 0.4
      seed: 1
      rber: [0.002, 0.001, 0.0001]
    census: {max_size: 8, max_unsatisfied: 2}
    removal: false
  code2:
    q: 4
    candidates: 1
    labelling_seed: 1
    method: cv
    gamma: 3
    kappa: 19
    p: 19
    memory: 1
    seed: 1
    length: 20
    label: 'Code 2: CV'
    objective: cycles6
    balance: 50.0
    effort: 1.0
    simulation:
      max_frames: 4000000
      max_errors: 50
      frames_per_job: 10000000
      reuse_stale: false
      seed: 1
      rber:
      - 0.02
      - 0.016
      - 0.013
      - 0.01
      - 0.007
      - 0.004
      - {at: 0.002, max_frames: 1000000}
    profile: {max_frames: 200000, max_errors: 100, seed: 1, rber: 0.006}
    floor:
      effort: 0.4
      seed: 1
      rber: [0.007, 0.004, 0.002, 0.0001]
    census: {max_size: 8, max_unsatisfied: 2}
    removal: false
  code3:
    q: 4
    candidates: 1
    labelling_seed: 1
    method: oo
    gamma: 3
    kappa: 19
    p: 19
    memory: 1
    seed: 1
    length: 20
    label: 'Code 3: OO'
    objective: cycles6
    balance: 50.0
    effort: 1.0
    simulation:
      max_frames: 4000000
      max_errors: 50
      frames_per_job: 10000000
      reuse_stale: false
      seed: 1
      rber:
      - 0.02
      - 0.016
      - 0.013
      - 0.01
      - 0.007
      - {at: 0.004, max_frames: 500000}
    profile: {max_frames: 200000, max_errors: 100, seed: 1, rber: 0.011}
    floor:
      effort: 0.4
      seed: 1
      rber: [0.007, 0.004, 0.002, 0.0001]
    census: {max_size: 8, max_unsatisfied: 2}
    removal: false
  code4:
    q: 4
    candidates: 1
    labelling_seed: 1
    method: oo-cpo
    gamma: 3
    kappa: 19
    p: 19
    memory: 1
    seed: 1
    length: 20
    label: 'Code 4: OO-CPO'
    objective: cycles6
    balance: 50.0
    effort: 1.0
    simulation:
      max_frames: 4000000
      max_errors: 50
      frames_per_job: 10000000
      reuse_stale: false
      seed: 1
      rber: [0.02, 0.016, 0.013, 0.01, 0.007]
    profile: {max_frames: 200000, max_errors: 100, seed: 1, rber: 0.011}
    floor:
      effort: 0.4
      seed: 1
      rber: [0.01, 0.007, 0.002, 0.0001]
    census: {max_size: 8, max_unsatisfied: 2}
    removal: false
  code4-other_labelling_seed2:
    from: code4
    labelling_seed: 2
    simulation: {max_frames: 10000000, max_errors: 20, frames_per_job: 10000000, reuse_stale: false, seed: 1, rber: 0.007}
    profile: {max_frames: 200000, max_errors: 100, seed: 1, rber: 0.011}
    floor: false
    census: false
    removal: false
  code4-other_labelling_seed3:
    from: code4
    labelling_seed: 3
    simulation: {max_frames: 10000000, max_errors: 20, frames_per_job: 10000000, reuse_stale: false, seed: 1, rber: 0.007}
    profile: {max_frames: 200000, max_errors: 100, seed: 1, rber: 0.011}
    floor: false
    census: false
    removal: false
  code5:
    from: code1
    label: 'Code 5: uncoupled, WCM'
    simulation:
      max_frames: 4000000
      max_errors: 200
      frames_per_job: 10000000
      reuse_stale: false
      seed: 1
      rber:
      - 0.013
      - 0.01
      - 0.007
      - 0.004
      - 0.002
      - {at: 0.001, max_errors: 20}
    profile: {max_frames: 200000, max_errors: 100, seed: 1, rber: 0.0025}
    floor:
      effort: 0.4
      seed: 1
      rber: [0.002, 0.001, 0.0001]
    census: {max_size: 8, max_unsatisfied: 2}
    removal: {max_size: 4, max_unsatisfied: 2, rounds: 1, strict: false, effort: 0.5, seed: 1}
  code6:
    from: code4
    label: 'Code 6: OO-CPO-WCM'
    simulation:
      max_frames: 4000000
      max_errors: 50
      frames_per_job: 10000000
      reuse_stale: false
      seed: 1
      rber:
      - 0.02
      - 0.016
      - 0.013
      - {at: 0.01, max_errors: 120}
      - {at: 0.007, max_frames: 10000000, max_errors: 20}
    profile: {max_frames: 200000, max_errors: 100, seed: 1, rber: 0.011}
    floor:
      effort: 1.0
      seed: 1
      rber: [0.007, 0.002, 0.0005, 0.0001]
    census: {max_size: 8, max_unsatisfied: 2}
    removal: {max_size: 6, max_unsatisfied: 2, rounds: 1, strict: false, effort: 0.5, seed: 1}
  code6-other_labelling_seed2:
    from: code4-other_labelling_seed2
    simulation: {max_frames: 10000000, max_errors: 20, frames_per_job: 10000000, reuse_stale: false, seed: 1, rber: 0.007}
    profile: {max_frames: 200000, max_errors: 100, seed: 1, rber: 0.011}
    floor: false
    census: false
    removal: {max_size: 6, max_unsatisfied: 2, rounds: 1, strict: false, effort: 0.5, seed: 1}
  code6-other_labelling_seed3:
    from: code4-other_labelling_seed3
    simulation: {max_frames: 10000000, max_errors: 20, frames_per_job: 10000000, reuse_stale: false, seed: 1, rber: 0.007}
    profile: {max_frames: 200000, max_errors: 100, seed: 1, rber: 0.011}
    floor: false
    census: false
    removal: {max_size: 6, max_unsatisfied: 2, rounds: 1, strict: false, effort: 0.5, seed: 1}
  code7:
    q: 4
    candidates: 12
    labelling_seed: 1
    method: joint
    gamma: 3
    kappa: 19
    p: 19
    memory: 1
    seed: 1
    length: 20
    objective: balanced
    effort: 0.4
    label: 'Code 7: joint, WCM'
    balance: 50.0
    simulation:
      max_frames: 4000000
      max_errors: 50
      frames_per_job: 10000000
      reuse_stale: false
      seed: 1
      rber:
      - 0.02
      - 0.016
      - 0.013
      - {at: 0.01, max_frames: 6000000, max_errors: 80}
      - {at: 0.007, max_frames: 3000000}
    profile: {max_frames: 200000, max_errors: 100, seed: 1, rber: 0.011}
    floor:
      effort: 1.0
      seed: 1
      rber: [0.007, 0.002, 0.0005, 0.0001]
    census: {max_size: 8, max_unsatisfied: 2}
    removal: {max_size: 6, max_unsatisfied: 2, rounds: 1, strict: false, effort: 0.5, seed: 1}
  memory2:
    q: 4
    candidates: 2
    labelling_seed: 1
    method: joint
    gamma: 3
    kappa: 19
    p: 19
    memory: 2
    seed: 1
    length: 20
    objective: balanced
    effort: 0.4
    label: 'Memory 2: joint, WCM'
    balance: 50.0
    simulation:
      max_frames: 4000000
      max_errors: 50
      frames_per_job: 10000000
      reuse_stale: false
      seed: 1
      rber:
      - 0.02
      - {at: 0.016, max_errors: 20}
      - {at: 0.013, max_frames: 500000}
      - {at: 0.01, max_frames: 1000000}
    profile: {max_frames: 200000, max_errors: 100, seed: 1, rber: 0.011}
    floor:
      effort: 0.4
      seed: 1
      rber: [0.007, 0.002, 0.0001]
    census: {max_size: 8, max_unsatisfied: 2}
    removal: {max_size: 6, max_unsatisfied: 2, rounds: 1, strict: false, effort: 0.5, seed: 1}
  short:
    q: 4
    candidates: 2
    labelling_seed: 1
    method: joint
    gamma: 3
    kappa: 20
    p: 36
    memory: 1
    seed: 1
    length: 10
    objective: balanced
    effort: 0.4
    label: 'Short chain: joint, WCM'
    balance: 50.0
    simulation:
      max_frames: 4000000
      max_errors: 50
      frames_per_job: 10000000
      reuse_stale: false
      seed: 1
      rber:
      - 0.02
      - {at: 0.016, max_errors: 20}
      - {at: 0.013, max_frames: 500000}
      - {at: 0.01, max_frames: 1000000}
    profile: {max_frames: 200000, max_errors: 100, seed: 1, rber: 0.011}
    floor:
      effort: 0.4
      seed: 1
      rber: [0.007, 0.002, 0.0001]
    census: {max_size: 8, max_unsatisfied: 2}
    removal: {max_size: 6, max_unsatisfied: 2, rounds: 1, strict: false, effort: 0.5, seed: 1}
table1:
  length: 30
  methods: [uncoupled, cv, mo, best-ab, oo-cpo, joint]
  effort: 1.0
  seed: 1
  p:
  - {p: 7, length: 30}
  - {p: 11, length: 30}
  - {p: 13, length: 30}
  - {p: 17, length: 30}
  - {p: 19, length: 20}
plots:
  metric: uber
  codes: [code1, code2, code3, code4, code5, code6, code7, memory2, short]
reproduction: {choices: 500, optimised_choices: 8, effort: 0.1}
resources: {threads: 8, mem_mb: 6000, runtime: 120}
