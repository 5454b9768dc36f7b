% Hides the standard library's refusal, so that MiniZinc reifies fzn_seq_precede_chain_int itself.
