var set of 1..3: a; var set of 2..4: b; array[1..5] of var bool: p; var 1..2: i;
constraint p = [a subset b, a superset b, a = b, i in a, [a, b][i] = [{2}, 2..3][i]];
solve satisfy;
