% Hides the standard library's decomposition, so that MiniZinc reifies fzn_disjunctive itself.
