var -4..4: a; var -3..3: b; var -20..20: total;
constraint total = a div b + 2 * (a mod b) + abs(a - 1) + min(a, b) * max(a, b);
constraint a * b != 2;
solve satisfy;
