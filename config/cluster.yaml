# The paper's six codes and Code 7 by plain Monte Carlo alone: to a FER near 1e-7, and 1e-8 for the best two.
# Run it with `nbsc run cluster --profile slurm`. docs/workflow.md works out its cost.
format: 2
seed: 1

defaults: {gamma: 3, kappa: 19, p: 19, memory: 1, length: 20, q: 4}

codes:
  code1:
    method: uncoupled
    profile: &uncoupled_profile {rber: 2.5e-3}
    simulation: &uncoupled_points {rber: [1e-3, 5e-4, 2e-4]}
  code2: {method: cv, profile: false, simulation: {rber: [2e-3, 1e-3, 5e-4]}}
  code3: {method: oo, profile: false}
  code4: {method: oo-cpo}
  code5: {from: code1, removal: {max_size: 4}, profile: *uncoupled_profile, simulation: *uncoupled_points}
  code6: {from: code4, removal: true, simulation: &best {rber: [4e-3, 2e-3], max_frames: 5e9}}
  code7: {method: joint, objective: balanced, effort: 0.4, candidates: 12, removal: true, simulation: *best}

simulation: {rber: [4e-3, 2e-3, 1e-3], max_frames: 5e8, max_errors: 50, frames_per_job: 1e7}
profile: {rber: 1.1e-2, max_frames: 2e5, max_errors: 100}
removal: {max_size: 6, max_unsatisfied: 2, effort: 0.5}
resources: {threads: 2, mem_mb: 6000, runtime: 60}
