name: SEND + MORE = MONEY
description: Give each letter its own digit so that the sum is right.
variables:
  S: 1..9
  E: 0..9
  N: 0..9
  D: 0..9
  M: 1..9
  O: 0..9
  R: 0..9
  Y: 0..9
define:
  send: 1000*S + 100*E + 10*N + D
  more: 1000*M + 100*O + 10*R + E
  money: 10000*M + 1000*O + 100*N + 10*E + Y
constraints:
  - name: different digits
    require: AllDifferent(S, E, N, D, M, O, R, Y)
  - name: the sum
    require: send + more == money
show:
  table: "[('  SEND', send), ('+ MORE', more), ('= MONEY', money)]"
