include "disjunctive.mzn";
array[int, int, int] of int: jobs;  % for each job and step, its machine and its time
set of int: Job = index_set_1of3(jobs);
set of int: Step = index_set_2of3(jobs);
array[Job, Step] of var 0..sum(jobs[.., .., 2]): start;
constraint forall(j in Job, k in Step where k > 1)(start[j, k - 1] + jobs[j, k - 1, 2] <= start[j, k]);
constraint forall(m in {jobs[j, k, 1] | j in Job, k in Step})(
  disjunctive([start[j, k] | j in Job, k in Step where jobs[j, k, 1] = m],
              [jobs[j, k, 2] | j in Job, k in Step where jobs[j, k, 1] = m]));
solve :: int_search(array1d(start), dom_w_deg, indomain_split)
  minimize max(j in Job)(start[j, max(Step)] + jobs[j, max(Step), 2]);
