int: nodes;
int: colours;
array[int, int] of int: edges;
array[1..nodes] of var 1..colours: colour;
constraint forall(e in index_set_1of2(edges))(colour[edges[e, 1]] != colour[edges[e, 2]]);
solve :: int_search(colour, dom_w_deg, indomain_min) minimize max(colour);
