name: Knapsack
description: Pack the most value without passing any limit.
params:
  limits: {kilos: 15, litres: 40}
  items:
    tent: {value: 60, kilos: 6, litres: 16}
    stove: {value: 28, kilos: 2, litres: 5}
    blanket: {value: 35, kilos: 2, litres: 14}
    water: {value: 45, kilos: 5, litres: 5}
    food: {value: 42, kilos: 4, litres: 9}
    camera: {value: 16, kilos: 2, litres: 3}
    rope: {value: 14, kilos: 3, litres: 6}
    lamp: {value: 12, kilos: 1, litres: 2}
variables:
  take: {index: items, domain: bool}
constraints:
  - name: at most {limit} {measure}
    for: measure, limit in limits.items()
    require: sum(items[item][measure] * take[item] for item in items) <= limit
maximize: sum(items[item]["value"] * take[item] for item in items)
show:
  table: >-
    [[item, items[item]["value"]] + [items[item][measure] for measure in limits]
     for item in items if take[item]]
  columns: "['item', 'value'] + [measure for measure in limits]"
