name: Zebra puzzle
description: Five houses stand in a row. Who drinks water, and who owns the zebra?
params:
  kinds:
    - [English, Spanish, Ukrainian, Norwegian, Japanese]
    - [red, green, ivory, yellow, blue]
    - [dog, snails, fox, horse, zebra]
    - [coffee, tea, milk, juice, water]
    - [Old Gold, Kools, Chesterfield, Lucky Strike, Parliament]
  same_house:
    - [English, red]
    - [Spanish, dog]
    - [coffee, green]
    - [Ukrainian, tea]
    - [Old Gold, snails]
    - [Kools, yellow]
    - [Lucky Strike, juice]
    - [Japanese, Parliament]
  next_door: [[Chesterfield, fox], [Kools, horse], [Norwegian, blue]]
define:
  things: "[thing for kind in kinds for thing in kind]"
variables:
  house: {index: things, domain: 1..5}
constraints:
  - name: one of {kind} to a house
    for: kind in kinds
    require: AllDifferent([house[thing] for thing in kind])
  - name: "{a} goes with {b}"
    for: a, b in same_house
    require: house[a] == house[b]
  - name: "{a} is next door to {b}"
    for: a, b in next_door
    require: abs(house[a] - house[b]) == 1
  - name: green is just right of ivory
    require: house["green"] == house["ivory"] + 1
  - name: milk in the middle
    require: house["milk"] == 3
  - name: the Norwegian lives first
    require: house["Norwegian"] == 1
show:
  table: "[[h] + [t for t in things if house[t] == h] for h in range(1, 6)]"
  columns: "['house', 'owner', 'colour', 'pet', 'drink', 'brand']"
