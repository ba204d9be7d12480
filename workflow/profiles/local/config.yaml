# One machine. `nbsc run` uses this profile unless it is given another.
scheduler: greedy
rerun-incomplete: true
rerun-triggers: [mtime]
quiet: [host, reason]
