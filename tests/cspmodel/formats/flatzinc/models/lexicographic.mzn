include "lex_less.mzn";
include "lex_lesseq.mzn";

array[0..1] of var 0..1: x; array[1..3] of var 0..1: y; array[1..4] of var bool: p;
constraint lex_less(x, y) /\ lex_lesseq([y[3], y[2], y[1]], [1, x[0]]);
constraint lex_less(p[1..2], p[3..4]) /\ lex_lesseq([p[4], p[1]], [p[3], p[2]]);
solve satisfy;
