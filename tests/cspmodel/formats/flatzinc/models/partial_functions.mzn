var -2..2: a; var -1..2: b; var bool: p;
array[0..1] of int: table = array1d(0..1, [5, -1]);
constraint p <-> (a div b = 1 \/ table[a] < b \/ a mod b < 0);
solve satisfy;
