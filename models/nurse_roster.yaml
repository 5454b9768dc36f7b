name: Nurse roster
description: Staff every shift, leave time to rest, and grant as many days off as can be.
params:
  nurses: [Amara, Bo, Carmen, Dev, Emeka, Freya, Goran]
  days: [Mon, Tue, Wed, Thu, Fri, Sat, Sun]
  cover: {early: 2, late: 2, night: 1}
  most_shifts: 5
  most_nights: 2
  most_in_a_row: 4
  wishes: [[Amara, Sat], [Amara, Sun], [Bo, Sat], [Carmen, Sat], [Dev, Wed], [Freya, Mon]]
variables:
  shift: {index: [nurses, days], domain: [early, late, night, off]}
constraints:
  - name: "{needed} on the {kind} shift on {day}"
    for: [day in days, "kind, needed in cover.items()"]
    require: sum(shift[nurse, day] == kind for nurse in nurses) == needed
  - name: workload of {nurse}
    for: nurse in nurses
    require: sum(shift[nurse, day] != off for day in days) <= most_shifts
  - name: nights of {nurse}
    for: nurse in nurses
    require: sum(shift[nurse, day] == night for day in days) <= most_nights
  - name: "{nurse} sleeps after a night on {day}"
    for: [nurse in nurses, "day, then in zip(days, days[1:])"]
    require: implies(shift[nurse, day] == night, shift[nurse, then] in [night, off])
  - name: "{nurse} rests after a late shift on {day}"
    for: [nurse in nurses, "day, then in zip(days, days[1:])"]
    require: implies(shift[nurse, day] == late, shift[nurse, then] != early)
  - name: "{nurse} has a break from day {d}"
    for: [nurse in nurses, d in range(len(days) - most_in_a_row)]
    require: any(shift[nurse, day] == off for day in days[d:d + most_in_a_row + 1])
  - name: "{nurse} would like {day} off"
    for: nurse, day in wishes
    require: shift[nurse, day] == off
    weight: 1
show:
  grid: "[[shift[nurse, day] for day in days] for nurse in nurses]"
  rows: nurses
  columns: days
  shade: "[['' if shift[n, d] == off else shift[n, d] for d in days] for n in nurses]"
