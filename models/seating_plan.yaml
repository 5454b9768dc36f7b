name: Seating plan
description: Seat couples together and rivals apart, and keep as many friendships at one table as can be.
params:
  tables: 3
  seats: 4
  guests: [Ana, Ben, Chloé, Dara, Eli, Fatima, Gus, Hana, Ivo, Jun, Kofi]
  couples: [[Ana, Ben], [Dara, Eli], [Hana, Ivo]]
  rivals: [[Ana, Dara], [Gus, Jun], [Ben, Kofi]]
  friends:  # and how much it matters
    [[Ana, Chloé, 3], [Chloé, Dara, 2], [Eli, Fatima, 2], [Fatima, Gus, 1], [Gus, Hana, 2],
     [Ivo, Jun, 3], [Jun, Kofi, 2], [Ben, Gus, 1], [Kofi, Eli, 1]]
variables:
  table: {index: guests, domain: 1..tables}
constraints:
  - name: seats at table {t}
    for: t in range(1, tables + 1)
    require: sum(table[guest] == t for guest in guests) <= seats
  - name: "{a} and {b} are a couple"
    for: a, b in couples
    require: table[a] == table[b]
  - name: "{a} and {b} are rivals"
    for: a, b in rivals
    require: table[a] != table[b]
  - name: "{a} and {b} are friends"
    for: a, b, closeness in friends
    require: table[a] == table[b]
    weight: closeness
show:
  table: "[(t, [guest for guest in guests if table[guest] == t]) for t in range(1, tables + 1)]"
  columns: "['table', 'guests']"
