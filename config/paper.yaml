# The paper in full, and three codes that go past it. docs/reproduction.md comes from this run.
format: 1
seed: 1

defaults: {gamma: 3, kappa: 19, p: 19, memory: 1, length: 20, q: 4}

codes:
  code1:
    method: uncoupled
    label: "Code 1: uncoupled"
    profile: &uncoupled_profile {rber: 2.5e-3}
    simulation: {rber: [1.3e-2, 1e-2, 7e-3, 4e-3, 2e-3, {at: 1e-3, max_errors: 50}], max_errors: 200}
    floor: &uncoupled_floor {rber: [2e-3, 1e-3, 1e-4]}
  code2:
    method: cv
    label: "Code 2: CV"
    profile: {rber: 6e-3}
    simulation: {rber: [2e-2, 1.6e-2, 1.3e-2, 1e-2, 7e-3, 4e-3, {at: 2e-3, max_frames: 1e6}]}
  code3:
    method: oo
    label: "Code 3: OO"
    simulation: {rber: [2e-2, 1.6e-2, 1.3e-2, 1e-2, 7e-3, {at: 4e-3, max_frames: 5e5}]}
  code4:
    method: oo-cpo
    label: "Code 4: OO-CPO"
    floor: {rber: [1e-2, 7e-3, 2e-3, 1e-4]}
  code5:
    from: code1
    label: "Code 5: uncoupled, WCM"
    removal: {max_size: 4} # not every class can be emptied here, so the smallest come first
    profile: *uncoupled_profile
    simulation: {rber: [1.3e-2, 1e-2, 7e-3, 4e-3, 2e-3, {at: 1e-3, max_errors: 20}], max_errors: 200}
    floor: *uncoupled_floor
  code6:
    from: code4
    label: "Code 6: OO-CPO-WCM"
    removal: true
    simulation:
      rber: [2e-2, 1.6e-2, 1.3e-2, {at: 1e-2, max_errors: 120}, {at: 7e-3, max_frames: 1e7, max_errors: 20}]
    floor: &deep_floor {rber: [7e-3, 2e-3, 5e-4, 1e-4], effort: 1}
  code7:
    <<: &joint {method: joint, objective: balanced, effort: 0.4, removal: true}
    label: "Code 7: joint, WCM"
    candidates: 12
    simulation: {rber: [2e-2, 1.6e-2, 1.3e-2, {at: 1e-2, max_frames: 6e6, max_errors: 80}, {at: 7e-3, max_frames: 3e6}]}
    floor: *deep_floor
  memory2:
    <<: *joint
    label: "Memory 2: joint, WCM"
    memory: 2
    candidates: 2
    simulation: &roomy_points
      rber: [2e-2, {at: 1.6e-2, max_errors: 20}, {at: 1.3e-2, max_frames: 5e5}, {at: 1e-2, max_frames: 1e6}]
    floor: &roomy_floor {rber: [7e-3, 2e-3, 1e-4]}
  short: # no longer than Code 6 and of no lower rate, but with half as many replicas, each twice the size
    <<: *joint
    label: "Short chain: joint, WCM"
    kappa: 20
    p: 36
    length: 10
    candidates: 2
    simulation: *roomy_points
    floor: *roomy_floor

  # The third stage again, for two more labellings of Code 4's graph.
  code4-other:
    from: code4
    labelling_seed: [2, 3]
    simulation: &other {rber: 7e-3, max_frames: 1e7, max_errors: 20}
    floor: false
    census: false
  code6-other: {from: code4-other, removal: true, simulation: *other, floor: false, census: false}

simulation: {rber: [2e-2, 1.6e-2, 1.3e-2, 1e-2, 7e-3], max_frames: 4e6, max_errors: 50, frames_per_job: 1e7}
profile: {rber: 1.1e-2, max_frames: 2e5, max_errors: 100}
removal: {max_size: 6, max_unsatisfied: 2, effort: 0.5}
census: {max_size: 8, max_unsatisfied: 2}
floor: {rber: [7e-3, 4e-3, 2e-3, 1e-4], effort: 0.4}

table1: {p: [7, 11, 13, 17, {p: 19, length: 20}], length: 30}
reproduction: {choices: 500, optimised_choices: 8, effort: 0.1}
plots: {codes: [code1, code2, code3, code4, code5, code6, code7, memory2, short]}
resources: {mem_mb: 6000}
