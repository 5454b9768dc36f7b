% Hides the standard library's refusal, so that MiniZinc reifies fzn_value_precede_chain_int itself.
