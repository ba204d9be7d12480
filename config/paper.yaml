# The paper in full, and one code that goes past it. docs/reproduction.md comes from this run.
format: 2
seed: 1

defaults: {gamma: 3, kappa: 19, p: 19, memory: 1, length: 20, q: 4}

codes:
  code1:
    method: uncoupled
    label: "Code 1: uncoupled"
    profile: &uncoupled_profile {rber: 2.5e-3}
    simulation: {rber: [1.3e-2, 1e-2, 7e-3, 4e-3, 2e-3, {at: 1e-3, max_errors: 50}], max_errors: 200}
    estimate: &uncoupled_floor {rber: [2e-3, 1e-3, 1e-4]}
  code2:
    method: cv
    label: "Code 2: CV"
    profile: {rber: 6e-3}
    simulation: {rber: [2e-2, 1.6e-2, 1.3e-2, 1e-2, 7e-3, 4e-3]}
  code3:
    method: oo
    label: "Code 3: OO"
    simulation: {rber: [2e-2, 1.6e-2, 1.3e-2, 1e-2, 7e-3]}
  code4:
    method: oo-cpo
    label: "Code 4: OO-CPO"
  code5:
    from: code1
    label: "Code 5: uncoupled, WCM"
    removal: {max_size: 4} # not every class can be emptied here, so the smallest come first
    profile: *uncoupled_profile
    simulation: {rber: [1.3e-2, 1e-2, 7e-3, 4e-3, 2e-3, {at: 1e-3, max_errors: 20}], max_errors: 200}
    estimate: *uncoupled_floor
  code6:
    from: code4
    label: "Code 6: OO-CPO-WCM"
    removal: true
    simulation:
      rber: [2e-2, 1.6e-2, 1.3e-2, {at: 1e-2, max_errors: 120}, {at: 7e-3, max_frames: 1e7, max_errors: 20}]
    estimate: &deep_floor {rber: [7e-3, 4e-3, 2e-3, 1e-4], effort: 0.3}
  code7:
    <<: {method: joint, objective: balanced, effort: 0.4, removal: true}
    label: "Code 7: joint, WCM"
    candidates: 12
    simulation: {rber: [2e-2, 1.6e-2, 1.3e-2, {at: 1e-2, max_frames: 6e6, max_errors: 80}]}
    estimate: *deep_floor

  # The third stage again, for two more labellings of Code 4's graph.
  code4-other:
    from: code4
    labelling_seed: [2, 3]
    simulation: &other {rber: 7e-3, max_frames: 1e7, max_errors: 20}
    estimate: false
    census: false
  code6-other: {from: code4-other, removal: true, simulation: *other, estimate: false, census: false}

simulation: {rber: [2e-2, 1.6e-2, 1.3e-2, 1e-2, 7e-3], max_frames: 4e6, max_errors: 50, frames_per_job: 1e7}
profile: {rber: 1.1e-2, max_frames: 2e5, max_errors: 100}
removal: {max_size: 6, max_unsatisfied: 2, effort: 0.5}
census: {max_size: 8, max_unsatisfied: 2}
estimate: {rber: [7e-3, 4e-3, 2e-3, 1e-4], effort: 0.1}

table1: {p: [7, 11, 13, 17, {p: 19, length: 20}], length: 30}
reproduction: {choices: 500, optimised_choices: 8, effort: 0.1}
plots: {codes: [code1, code2, code3, code4, code5, code6, code7]}
resources: {mem_mb: 6000}
