# One machine. `nbsc run` uses this profile unless it is given another.
scheduler: greedy
rerun-incomplete: true
rerun-triggers: [mtime] # the other triggers would only redo work: all that can change a result is in its file's name
quiet: [host, reason]
