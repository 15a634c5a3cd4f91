"""The definition of the model, in plain NumPy and SciPy. The compiled engine is held to it by tests.

Equation numbers are those of Börgers, Dragovic and Kirshtein, "Candidate Voter Dynamics". The paper's model is in five
files, which are best read in this order:

    electorate   where the voters start                     (1) to (3), (7)
    voters       how they move                              (4), (5)
    votes        the candidates' shares, and the gradients  (10) to (12), (14) to (18), (20) to (22), (24) to (29)
    candidates   how the candidates move                    (13), (23)
    collisions   what they do when they meet                (19)

These go beyond the paper: `forces`, `noise`, `soft_choice`, `strategies`, `systems/` and `timeline`.
These solve the equations: `campaign` takes a run through its stages, and `solver/` through each stage.
These read a result: `density` (6), `clusters`, `events` and `outcome`.

The paper's letters keep their meanings: `x` holds the opinions X_i and `w` the weights w_i; ν is open-mindedness, γ is
loyalty and σ is the smoothing. The paper names its candidates' positions ℓ, m and r. Here there may be any number of
them, so they are `positions`, and C_k in formulas. Points have the shape (n,) on the line, and (n, 2) in the plane.
"""
