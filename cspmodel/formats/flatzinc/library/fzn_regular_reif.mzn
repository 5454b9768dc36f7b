% Hides the standard library's refusal, so that MiniZinc reifies fzn_regular itself.
