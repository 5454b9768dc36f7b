include "cspmodel.mzn";

predicate array_var_int_element2d_nonshifted(
  var int: idx1, var int: idx2, array[int, int] of var int: x, var int: c
) =
  cspmodel_element_2d(
    idx1, min(index_set_1of2(x)), idx2, min(index_set_2of2(x)),
    array1d(x), card(index_set_2of2(x)), c
  );

function var int: cspmodel_place(
  set of int: rows, var int: row, set of int: columns, var int: column
) =
  (row - min(rows)) * card(columns) + column - min(columns) + 1;

predicate array_var_bool_element2d_nonshifted(
  var int: idx1, var int: idx2, array[int, int] of var bool: x, var bool: c
) =
  array_var_bool_element(
    cspmodel_place(index_set_1of2(x), idx1, index_set_2of2(x), idx2), array1d(x), c
  );

predicate array_var_set_element2d_nonshifted(
  var int: idx1, var int: idx2, array[int, int] of var set of int: x, var set of int: c
) =
  array_var_set_element(
    cspmodel_place(index_set_1of2(x), idx1, index_set_2of2(x), idx2), array1d(x), c
  );

predicate array_var_float_element2d_nonshifted(
  var int: idx1, var int: idx2, array[int, int] of var float: x, var float: c
) =
  array_var_float_element(
    cspmodel_place(index_set_1of2(x), idx1, index_set_2of2(x), idx2), array1d(x), c
  );
