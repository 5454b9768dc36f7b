% Hides the standard library's decomposition, so that MiniZinc reifies fzn_all_different_int itself.
