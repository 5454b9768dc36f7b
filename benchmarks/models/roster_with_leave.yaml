name: Roster with leave
description: Staff every shift, with rest after nights and leave that must be granted.
params:
  nurses:
  days:
  leave:
  cover: {early: 2, late: 2, night: 1}
variables:
  shift: {shape: [nurses, days], domain: [early, late, night, off]}
constraints:
  - name: cover {d} {kind}
    for: [d in range(days), "kind, needed in cover.items()"]
    require: sum(shift[n, d] == kind for n in range(nurses)) >= needed
  - name: sleep {n} {d}
    for: [n in range(nurses), d in range(days - 1)]
    require: implies(shift[n, d] == night, shift[n, d + 1] == off)
  - name: rest {n} {d}
    for: [n in range(nurses), d in range(days - 1)]
    require: implies(shift[n, d] == late, shift[n, d + 1] != early)
  - name: break {n} {d}
    for: [n in range(nurses), d in range(days - 4)]
    require: any(shift[n, d + k] == off for k in range(5))
  - name: leave {n} {d}
    for: n, d in leave
    require: shift[n, d] == off
