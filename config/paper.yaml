# The paper: its six codes, each drawn eight times, Table I and its examples. docs/reproduction.md comes from this run.
# On a cluster, add `--budget 10`.
format: 2
title: High Performance Non-Binary Spatially-Coupled Codes for Flash Memories
seed: 1

defaults: {gamma: 3, kappa: 19, p: 19, memory: 1, length: 20, q: 4}
channel: {kind: nlm, reads: 3}
decoder: {algorithm: sum-product, max_iterations: 50}

codes:
  code1:
    method: uncoupled
    label: "Code 1: uncoupled"
    profile: &uncoupled_profile {rber: 2.5e-3}
    simulation: &uncoupled_points {rber: [1.3e-2, 1e-2, 7e-3, 4e-3, {at: 1e-3, max_errors: 20}], max_errors: 100}
  code2:
    method: cv
    label: "Code 2: CV"
    profile: {rber: 6e-3}
    simulation: {rber: [2e-2, 1.6e-2, 1.3e-2, 1e-2, 7e-3, 4e-3]}
  code3: {method: oo, label: "Code 3: OO"}
  code4: {method: oo-cpo, label: "Code 4: OO-CPO"}
  code5:
    from: code1
    label: "Code 5: uncoupled, WCM"
    removal: &smallest_first {max_size: 4} # not every class can be emptied here
    profile: *uncoupled_profile
    simulation: *uncoupled_points
  code6:
    from: code4
    label: "Code 6: OO-CPO-WCM"
    removal: true # with the options of `removal` below, on a profile of Code 4 with those of `profile`
    simulation: {rber: [2e-2, 1.6e-2, 1.3e-2, 1e-2, {at: 7e-3, max_frames: 1e7, max_errors: 20}]}

  # Seven more draws of each: other partitions, powers and weights. They are only estimated.
  code1-draw:
    <<:
      - &draw {seed: [2, 3, 4, 5, 6, 7, 8], profile: false}
      - &estimated {simulation: false, estimate: {rber: [4e-3, 1e-3], effort: 0.25}}
    method: uncoupled
  code2-draw: {<<: [*draw, *estimated], method: cv}
  code3-draw: {<<: [*draw, *estimated], method: oo}
  code4-draw: {<<: [*draw, *estimated], method: oo-cpo}
  code5-draw: {<<: *estimated, from: code1-draw, removal: *smallest_first, profile: *uncoupled_profile}
  code6-draw: {<<: *estimated, from: code4-draw, removal: true, estimate: {rber: [4e-3, 1e-3], effort: 0.5}}

# These apply to every code that does not say otherwise. Only `removal` runs just where a code asks for it.
simulation: {rber: [2e-2, 1.6e-2, 1.3e-2, 1e-2, 7e-3], max_frames: 4e6, max_errors: 50, frames_per_job: 1e7}
profile: {rber: 1.1e-2, max_frames: 2e5, max_errors: 100}
removal: {max_size: 6, max_unsatisfied: 2, effort: 0.5}
census: {max_size: 6, max_unsatisfied: 2}
estimate: {rber: [7e-3, 4e-3, 1e-3, 1e-4], effort: 1}

table1: {p: [7, 11, 13, 17, {p: 19, length: 20}], length: 30, methods: [uncoupled, cv, mo, best-ab, oo-cpo]}
reproduction: {choices: 500, optimised_choices: 8, effort: 0.1}
plots: {codes: [code1, code2, code3, code4, code5, code6]}
resources: {mem_mb: 6000}
