array[1..5] of var bool: p; var 0..5: n;
constraint xorall(p) \/ (p[1] < p[2]);
constraint (p[1] xor p[3]) -> (forall(i in 2..4)(p[i]) \/ not p[5]);
constraint (p[2] <-> p[4]) \/ (p[3] <= p[5]) /\ exists(i in 1..2)(p[i]);
constraint n = sum(p);
solve satisfy;
