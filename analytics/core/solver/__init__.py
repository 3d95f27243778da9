"""The nonlinear frame solver, in kN, m, t and s."""
