"""The model's mathematics, on NumPy and numba. docs/model.md has the equations.

`run.record` makes a `Run`, and `engine.run_batch` only endings. Both call `time_loop`, which steps the voters with
`runge_kutta` and the candidates with `rosenbrock`, under `step_control`. Those four know nothing of the space of
opinions. `space` lists what they ask of one, and `line/` and `plane/` each provide it.
`forces/` holds what moves the voters.
"""
