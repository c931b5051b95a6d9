# How `cohortes fetch` reads Eurostat's TSV. sources.yml adds each table's own lines.
separator: tab
header: 1
decimal: point
figures: observed
unit: 1
day: 01-01
regions:
  known: nuts
absent: partial
incomplete: totals
columns:
  geo: region
  columns 1: year
