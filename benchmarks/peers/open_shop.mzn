include "disjunctive.mzn";
array[int, int] of int: times;
set of int: Job = index_set_1of2(times);
set of int: Machine = index_set_2of2(times);
array[Job, Machine] of var 0..sum(times): start;
constraint forall(j in Job)(disjunctive(start[j, ..], times[j, ..]));
constraint forall(m in Machine)(disjunctive(start[.., m], times[.., m]));
solve :: int_search(array1d(start), dom_w_deg, indomain_split)
  minimize max(j in Job, m in Machine)(start[j, m] + times[j, m]);
