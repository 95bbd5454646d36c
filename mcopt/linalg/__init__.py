"""Pure matrix kernels: modified factorizations, curvature directions and subproblems."""
