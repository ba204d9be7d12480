# The paper's six codes at full size, on small budgets: a few minutes on two cores.
format: 2
seed: 1

defaults: {gamma: 3, kappa: 19, p: 19, memory: 1, length: 20, q: 4, effort: 0.2}

codes:
  code1:
    method: uncoupled
    label: "Code 1: uncoupled"
    profile: &uncoupled_profile {rber: 3.5e-3}
    simulation: &uncoupled_points {rber: [1.4e-2, 1e-2, 7e-3, 4e-3, 2.5e-3]}
    estimate: false
  code2:
    method: cv
    label: "Code 2: CV"
    profile: {rber: 8e-3}
    simulation: {rber: [1.8e-2, 1.4e-2, 1e-2, 7e-3]}
  code3: {method: oo, label: "Code 3: OO"}
  code4: {method: oo-cpo, label: "Code 4: OO-CPO"}
  code5:
    from: code1
    label: "Code 5: uncoupled, WCM"
    removal: {max_size: 4} # not every class can be emptied here, so the smallest come first
    profile: *uncoupled_profile
    simulation: *uncoupled_points
    estimate: false
  code6: {from: code4, removal: true, label: "Code 6: OO-CPO-WCM"}

profile: {rber: 1.2e-2, max_frames: 30000, max_errors: 40}
removal: {max_size: 6, max_unsatisfied: 2, effort: 0.05}
simulation: {rber: [1.8e-2, 1.4e-2, 1e-2], max_frames: 60000, max_errors: 40}
estimate: {rber: 2.5e-3, effort: 0.1} # where Monte Carlo would take hours

table1: {p: [7, 11, 13, 17], length: 30, effort: 0.1}
resources: {threads: 1} # there are enough jobs to fill the cores, and parts of each use only one
