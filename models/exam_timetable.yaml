name: Exam timetable
description: Seat every exam without a clash, and spare classes two exams in one day.
params:
  days: [Mon, Tue, Wed]
  sittings: [morning, afternoon]
  seats: 70
  exams: [algebra, biology, chemistry, drawing, economics, French, geography, history]
  classes:
    - {students: 24, exams: [algebra, biology, chemistry]}
    - {students: 18, exams: [algebra, economics, geography, French]}
    - {students: 21, exams: [drawing, French, history]}
    - {students: 15, exams: [biology, geography, history]}
    - {students: 12, exams: [chemistry, drawing, economics]}
define:
  per_day: len(sittings)
  slots: range(len(days) * per_day)
  entries: "[sum(c['students'] for c in classes if exam in c['exams']) for exam in exams]"
  pairs: "[(a, b, c['students']) for c in classes for a, b in combinations(c['exams'], 2)]"
variables:
  slot: {index: exams, domain: slots}
constraints:
  - name: class {k} has no clash
    for: k, c in enumerate(classes)
    require: AllDifferent([slot[exam] for exam in c["exams"]])
  - name: seats in slot {s}
    for: s in slots
    require: sum(count * (slot[exam] == s) for exam, count in zip(exams, entries)) <= seats
  - name: "{a} and {b} on different days"
    for: a, b, students in pairs
    require: slot[a] // per_day != slot[b] // per_day
    weight: students
show:
  table: >-
    [(days[s // per_day], sittings[s % per_day], [exam for exam in exams if slot[exam] == s])
     for s in slots]
  columns: "['day', 'sitting', 'exams']"
