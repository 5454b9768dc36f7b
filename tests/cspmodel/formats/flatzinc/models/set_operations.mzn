var set of 1..3: a; var set of {2, 3, 5}: b; var set of 0..5: c; var 0..5: x;
constraint c = (a symdiff b) union ((a intersect b) diff {3});
constraint card(c) <= 3 /\ x in c /\ a != b /\ a subset c union {1, 3};
solve satisfy;
