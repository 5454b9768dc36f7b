% Hides the standard library's refusal, so that MiniZinc reifies fzn_table_int itself.
