# How `cohortes fetch` reads INE's CSV. sources.yml adds each table's own lines.
separator: ";"
header: 1
decimal: comma
figures: observed
unit: 1
regions:
  known: ES
  new: ignore
absent: partial
incomplete: totals
columns:
  Total: value
